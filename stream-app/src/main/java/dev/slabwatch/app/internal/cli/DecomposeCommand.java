package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.decompose.Decompose;
import dev.slabwatch.app.internal.decompose.FitRequest;
import dev.slabwatch.app.internal.decompose.OutputFolder;
import dev.slabwatch.app.internal.decompose.stack.Transform;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.SlabFile;
import dev.slabwatch.app.internal.text.Progress;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Setting;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "decompose", description = "Fits one model to a whole file: weights, factors and outliers.")
final class DecomposeCommand extends ConfiguredCommand {
    @Parameters(paramLabel = "FILE", description = FileOptions.FILE)
    private Path file = Path.of("");

    @Option(
            names = "--out",
            paramLabel = "DIR",
            required = true,
            description = "The folder for the results; see docs/decompose.md.")
    private Path folder = Path.of("");

    @Option(names = "--parts", order = 1, description = "Also writes low-rank.npy and sparse.npy.")
    private boolean parts;

    @Option(names = "--images", order = 2, description = "For frames: also writes background and foreground images.")
    private boolean images;

    @Option(
            names = "--outlier-rows",
            paramLabel = "N",
            order = 3,
            description = "The most cells in outliers.csv. Default: ${DEFAULT-VALUE}.")
    private int outlierRows = 100_000;

    @Option(
            names = "--transform",
            paramLabel = "HOW",
            order = 81,
            description = "none (the default), sqrt, log, or log2, which is log2(x)+1 on non-zero counts.")
    private @Nullable Transform transform;

    @Option(
            names = "--sweeps",
            paramLabel = "N",
            order = 82,
            description = "The most sweeps from one start. Default: ${DEFAULT-VALUE}.")
    private int sweeps = Effort.THOROUGH.sweeps();

    @Option(
            names = "--tolerance",
            paramLabel = "SHARE",
            order = 83,
            description = "The relative change at which a fit has converged. Default: ${DEFAULT-VALUE}.")
    private double tolerance = Effort.THOROUGH.tolerance();

    @Option(
            names = "--starts",
            paramLabel = "N",
            order = 84,
            description = "The number of starts, of which the best is kept. Default: ${DEFAULT-VALUE}.")
    private int starts = Effort.THOROUGH.starts();

    @Mixin
    private FileOptions options = new FileOptions();

    DecomposeCommand(Console console) {
        super(
                console,
                SolverSettings.METHOD,
                SolverSettings.RANK,
                SolverSettings.NON_NEGATIVE,
                SolverSettings.SMOOTH,
                SolverSettings.SPARSE,
                SolverSettings.RIDGE,
                SolverSettings.SEED,
                DetectorSettings.MISSING_VALUE,
                DetectorSettings.FRAME_WIDTH);
    }

    @Override
    String help(Setting<?> setting) {
        return switch (setting.name()) {
            case "method" -> "als, irals, rtcur, cpal1, are or cpapr. Default: rtcur for frames, else irals.";
            case "rank" -> "The number of components. Default: auto, which tries ranks from 1 up on hidden cells.";
            case "non-negative" -> "Keeps factors from being negative: all, or those of some modes, such as time,rows.";
            case "smooth", "sparse", "ridge" ->
                setting.description().replace("`", "")
                        + " A number for all modes, or a list such as time:1,rows:10,columns:10.";
            case "frame-width" -> "Scales wider frames down by a whole factor, to at most this many pixels.";
            default -> super.help(setting);
        };
    }

    @Override
    Optional<String> impliedValue(Setting<?> setting) {
        return setting.equals(SolverSettings.NON_NEGATIVE) ? Optional.of("all") : Optional.empty();
    }

    @Override
    void run(Config config) {
        FitRequest request = request(config.forStream(options.stream(file, config)));
        List<String> report;
        try (Progress progress = Progress.on(console.log(), console.environment());
                SlabFile slabs = options.open(file, config, progress::say);
                OutputFolder output = new OutputFolder(folder, file)) {
            report = new Decompose(request, progress).run(slabs, output);
        }
        report.forEach(console.out()::println);
        console.log().println(Terminal.escape("Wrote the results in " + folder));
    }

    private FitRequest request(Settings settings) {
        require(sweeps >= 1, "--sweeps must be at least 1");
        require(starts >= 1, "--starts must be at least 1");
        require(tolerance >= 0 && tolerance < 1, "--tolerance must be at least 0 and below 1");
        require(outlierRows >= 0, "--outlier-rows must be at least 0");
        Transform configured = switch (settings.get(DetectorSettings.TRANSFORM)) {
            case AUTO, NONE -> Transform.NONE;
            case SQRT -> Transform.SQRT;
            case LOG -> Transform.LOG;
        };
        Effort effort =
                Effort.of(sweeps).withTolerance(tolerance).withStarts(starts).withParallel(true);
        return new FitRequest(settings, transform == null ? configured : transform, effort, outlierRows, parts, images);
    }

    private static void require(boolean met, String message) {
        if (!met) {
            throw Failure.badInput(message);
        }
    }
}

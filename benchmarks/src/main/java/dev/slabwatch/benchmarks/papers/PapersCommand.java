package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.app.internal.failure.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Repeats the experiments of the papers that the solvers come from. */
@Command(name = "papers", description = "Repeats the papers' experiments, and prints our figures beside theirs.")
public final class PapersCommand implements Callable<Integer> {
    @Parameters(
            arity = "0..1",
            paramLabel = "DATA_DIR",
            description = "Holds dorrit.npy and enron-emails.csv. Without it, only the simulations are run.")
    @Nullable
    Path folder;

    @Option(names = "--only", paramLabel = "NAME", description = "Run one experiment. Its name heads its results.")
    @Nullable
    String only;

    @Option(names = "--out", paramLabel = "DIR", description = "Write the figures and sounds of speech and rooms here.")
    @Nullable
    Path out;

    @Override
    public Integer call() throws IOException {
        if (out != null) {
            Files.createDirectories(out);
        }
        if (folder != null && !Files.isDirectory(folder)) {
            throw Failure.badInput(folder + " is not a folder");
        }
        List<Experiment> all = List.of(
                new Experiment("irals-table-2", OutlyingSlabs::byCount),
                new Experiment("irals-table-1", OutlyingSlabs::byStrength),
                onVoices(
                        "speech",
                        (voices, to) -> SpeechMixing.report(voices, to.map(own -> own.resolve("speech.svg")))),
                onVoices(
                        "speech-emphasised",
                        (voices, to) -> SpeechMixing.report(
                                voices.emphasised(), to.map(own -> own.resolve("speech-emphasised.svg")))),
                onVoices("rooms", RoomMixing::report),
                onFile("dorrit", "dorrit.npy", Fluorescence::report),
                onFile("enron", "enron-emails.csv", EnronGroups::report),
                new Experiment("rtcur-recovery", SparseOutliers::recovery),
                new Experiment("rtcur-phases", SparseOutliers::phases),
                new Experiment("rtcur-blocks", ColourBlocks::report),
                new Experiment("rtcur-communities", Communities::report),
                new Experiment("cpal1", Artifacts::report),
                new Experiment("cpapr", PoissonCounts::report),
                new Experiment("are", NoiseDistributions::report));
        List<Experiment> chosen = all.stream()
                .filter(experiment -> only == null || only.equals(experiment.name()))
                .toList();
        if (chosen.isEmpty()) {
            throw Failure.badInput("--only is \"" + only + "\", but must be one of "
                    + all.stream().map(Experiment::name).collect(Collectors.joining(", ")));
        }
        for (Experiment experiment : chosen) {
            long start = System.nanoTime();
            System.out.println(
                    "### " + experiment.name() + "\n\n" + experiment.run().get().markdown());
            System.err.printf(Locale.ROOT, "%s took %.1f s%n", experiment.name(), (System.nanoTime() - start) / 1e9);
        }
        return 0;
    }

    private Experiment onFile(String name, String file, Function<Path, PaperReport> run) {
        return needing(
                name,
                "a DATA_DIR that holds " + file,
                () -> Optional.ofNullable(folder)
                        .map(own -> own.resolve(file))
                        .filter(Files::exists)
                        .map(run));
    }

    private Experiment onVoices(String name, BiFunction<Voices, Optional<Path>, PaperReport> run) {
        return needing(
                name,
                Voices.PACKAGES,
                () -> Voices.recorded().map(voices -> run.apply(voices, Optional.ofNullable(out))));
    }

    /** An experiment that lacks its data is skipped, unless it was asked for by name. */
    private Experiment needing(String name, String needs, Supplier<Optional<PaperReport>> run) {
        return new Experiment(
                name,
                () -> run.get().orElseGet(() -> {
                    if (only != null) {
                        throw Failure.badInput(name + " needs " + needs);
                    }
                    return new PaperReport().line("Skipped: it needs " + needs + ".");
                }));
    }

    private record Experiment(String name, Supplier<PaperReport> run) {}
}

package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.app.internal.failure.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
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

    @Override
    public Integer call() {
        if (folder != null && !Files.isDirectory(folder)) {
            throw Failure.badInput(folder + " is not a folder");
        }
        List<Experiment> all = List.of(
                new Experiment("irals-table-2", OutlyingSlabs::byCount),
                new Experiment("irals-table-1", OutlyingSlabs::byStrength),
                new Experiment("speech", SpeechMixing::report),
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
        return new Experiment(name, () -> {
            if (folder != null && Files.exists(folder.resolve(file))) {
                return run.apply(folder.resolve(file));
            }
            if (only != null) {
                throw Failure.badInput(name + " needs a DATA_DIR that holds " + file);
            }
            return new PaperReport().line("Skipped: it needs a DATA_DIR that holds " + file + ".");
        });
    }

    private record Experiment(String name, Supplier<PaperReport> run) {}
}

package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.Detector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the accuracy table. */
@Command(name = "accuracy", description = "Prints accuracy at default settings as a Markdown table.")
public final class AccuracyCommand implements Callable<Integer> {
    @Parameters(
            arity = "0..1",
            paramLabel = "DATA_DIR",
            description = "Holds NAME.npy with NAME.labels.csv, or folders with frames/ and truth/."
                    + " Without it, only the simulated streams are measured.")
    @Nullable
    Path folder;

    @Option(names = "--ours-only", description = "Leave out the peers.")
    boolean oursOnly;

    @Option(names = "--check", description = "Exit with status 1 if Slabwatch misses a target.")
    boolean check;

    @Option(names = "--methods", description = "Compare the methods on DATA_DIR instead, with their speed.")
    boolean methods;

    @Option(
            names = "--seconds",
            paramLabel = "N",
            description = "With --methods: give a method up after this long on one data set. Default: 60.")
    int seconds = 60;

    @Override
    public Integer call() {
        if (methods) {
            if (folder == null || check || seconds < 1) {
                throw Failure.badInput(
                        "--methods needs DATA_DIR and at least 1 for --seconds, and has no targets to --check");
            }
            new MethodTable(Duration.ofSeconds(seconds)).print(trialsIn(folder, List.of()));
            return 0;
        }
        List<Rival> rivals = oursOnly ? List.of() : Rival.ALL;
        List<Trial> trials = new ArrayList<>(folder == null ? List.of() : trialsIn(folder, rivals));
        trials.addAll(CleanTrial.ALL);
        System.err.println("kernels: " + Detector.kernels());
        System.out.println(AccuracyRow.header(rivals));
        int missed = 0;
        for (Trial trial : trials) {
            for (AccuracyRow row : trial.run()) {
                System.out.println(row.markdown(rivals.size()));
                missed += row.isMet() ? 0 : 1;
            }
        }
        if (check && missed > 0) {
            throw Failure.of("targets missed: " + missed);
        }
        return 0;
    }

    private static List<RecordedTrial> trialsIn(Path folder, List<Rival> rivals) {
        List<Path> entries;
        try (Stream<Path> listing = Files.list(folder)) {
            entries = listing.sorted().toList();
        } catch (IOException e) {
            throw Failure.unreadable(folder, e);
        }
        List<RecordedTrial> trials = new ArrayList<>();
        entries.forEach(entry -> LabelledTrial.at(entry, rivals).ifPresent(trials::add));
        entries.forEach(entry -> VideoTrial.at(entry).ifPresent(trials::add));
        if (trials.isEmpty()) {
            throw Failure.badInput(
                    folder + " holds no NAME.npy with NAME.labels.csv, and no folder with frames/ and truth/");
        }
        return trials;
    }
}

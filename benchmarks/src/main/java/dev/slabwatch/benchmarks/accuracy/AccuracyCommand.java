package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.Detector;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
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
            description =
                    "Holds NAME.npy with NAME.labels.csv, folders with frames/ and truth/, or folders with streams.csv."
                            + " Without it, only the simulated streams are measured.")
    @Nullable
    Path folder;

    @Option(names = "--ours-only", description = "Leave out the peers.")
    boolean oursOnly;

    @Option(
            names = "--check",
            description = "Exit with status 1 if a figure of Slabwatch is out of the range that it is held to.")
    boolean check;

    @Option(
            names = "--later-starts",
            paramLabel = "N",
            description = "Run each real stream N times, each starting a few slabs later, and give each figure's mean,"
                    + " lowest and highest.")
    int laterStarts;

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
            new MethodTable(Duration.ofSeconds(seconds)).print(trialsIn(folder, List.of(), false));
            return 0;
        }
        if (laterStarts < 0) {
            throw Failure.badInput("--later-starts must not be negative");
        }
        List<Rival> rivals = oursOnly ? List.of() : Rival.ALL;
        List<FamilyTrial> families = folder == null ? List.of() : FamilyTrial.allIn(folder);
        List<Trial> trials =
                new ArrayList<>(folder == null ? List.of() : trialsIn(folder, rivals, !families.isEmpty()));
        trials.add(new ContaminatedTrial());
        trials.addAll(CleanTrial.ALL);
        System.err.println("kernels: " + Detector.kernels());
        int fallen = print(
                        families.isEmpty()
                                ? List.of()
                                : List.of(
                                        () -> rows(families), new DrillTrial(FamilyTrial.dense(families), laterStarts)),
                        oursOnly ? List.of() : FamilyTrial.PEER_TITLES)
                + print(trials, rivals.stream().map(Rival::title).toList());
        if (check && fallen > 0) {
            throw Failure.of("figures out of their range: " + fallen);
        }
        return 0;
    }

    /** Prints one table, and returns the number of its figures that are out of the range they are held to. */
    private static int print(List<Trial> trials, List<String> peers) {
        if (trials.isEmpty()) {
            return 0;
        }
        System.out.println(AccuracyRow.header(peers));
        int fallen = 0;
        for (Trial trial : trials) {
            for (AccuracyRow row : trial.run()) {
                System.out.println(row.markdown(peers.size()));
                fallen += row.isMet() ? 0 : 1;
            }
        }
        System.out.println();
        return fallen;
    }

    private List<AccuracyRow> rows(List<FamilyTrial> families) {
        return FamilyTable.rows(families.parallelStream()
                .map(family -> family.run(oursOnly ? List.of() : FamilyTrial.PEERS, laterStarts))
                .toList());
    }

    /** Returns the folder's planted sets and videos. It is an error to have none, unless {@code hasOthers} is set. */
    private static List<RecordedTrial> trialsIn(Path folder, List<Rival> rivals, boolean hasOthers) {
        List<Path> entries = Recording.entries(folder);
        List<RecordedTrial> trials = new ArrayList<>();
        entries.forEach(entry -> LabelledTrial.at(entry, rivals).ifPresent(trials::add));
        entries.forEach(entry -> VideoTrial.at(entry).ifPresent(trials::add));
        if (trials.isEmpty() && !hasOthers) {
            throw Failure.badInput(
                    folder
                            + " holds no NAME.npy with NAME.labels.csv, and no folder with frames/ and truth/, or with streams.csv");
        }
        return trials;
    }
}

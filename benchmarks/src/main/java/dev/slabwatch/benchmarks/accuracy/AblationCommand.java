package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.benchmarks.Benchmarks;
import dev.slabwatch.model.internal.algebra.Mechanism;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints what each mechanism adds. A process cannot switch a mechanism on again, so each row has its own. */
@Command(
        name = "ablation",
        description = "Prints accuracy with each mechanism of the detector switched off in turn, as a Markdown table.")
public final class AblationCommand implements Callable<Integer> {
    private static final String WITHOUT = "-Dslabwatch.without=";
    private static final String ONE_ROW = "--one-row";

    /** What these hold is among this process's own options already, and so is passed on with those. */
    private static final List<String> OPTION_VARIABLES =
            List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    private static final List<Measure> MEASURES = List.of(
            Measure.AVERAGE_PRECISION,
            Measure.CAUGHT,
            Measure.FALSE_INCIDENTS,
            Measure.OTHER_ALERTS,
            Measure.CAUGHT_AT_EQUAL_NOISE);

    private static final int SEED = 0;

    @Parameters(paramLabel = "DATA_DIR", description = "Holds folders with streams.csv, or is one.")
    Path folder = Path.of("");

    @Option(
            names = ONE_ROW,
            description = "Print only one row: with nothing off, or with the mechanism that JAVA_OPTS=" + WITHOUT
                    + "NAME switches off.")
    boolean oneRow;

    @Override
    public Integer call() throws InterruptedException {
        if (oneRow) {
            System.out.println(row());
            return 0;
        }
        System.out.println(header());
        List<Optional<Mechanism>> rows = new ArrayList<>(List.of(Optional.empty()));
        Stream.of(Mechanism.values()).map(Optional::of).forEach(rows::add);
        for (Optional<Mechanism> off : rows) {
            int status = run(command(ManagementFactory.getRuntimeMXBean().getInputArguments(), off, folder));
            if (status != 0) {
                return status;
            }
        }
        return 0;
    }

    static String header() {
        List<String> titles = new ArrayList<>(List.of("Switched off"));
        MEASURES.forEach(measure -> titles.add(measure.title));
        titles.addAll(List.of("Drills found", "Drills held", "Situations that hold"));
        return AccuracyRow.line(titles) + "\n" + "|---".repeat(titles.size()) + "|";
    }

    /** Returns the command that prints one row, on this process's class path and with these options for Java. */
    static List<String> command(List<String> options, Optional<Mechanism> off, Path folder) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        options.stream().filter(option -> !option.startsWith(WITHOUT)).forEach(command::add);
        off.ifPresent(mechanism -> command.add(WITHOUT + mechanism.name()));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Benchmarks.class.getName()));
        command.addAll(List.of("ablation", ONE_ROW, folder.toAbsolutePath().toString()));
        return command;
    }

    /** Runs a command on this process's own output, and ends it if this process is ended first. */
    private static int run(List<String> command) throws InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command).inheritIO();
        OPTION_VARIABLES.forEach(builder.environment()::remove);
        try {
            Process child = builder.start();
            Runtime.getRuntime().addShutdownHook(new Thread(child::destroy));
            return child.waitFor();
        } catch (IOException e) {
            throw Failure.of("cannot run " + command.get(0), e);
        }
    }

    private String row() {
        List<FamilyTrial> dense = FamilyTrial.dense(FamilyTrial.allIn(folder));
        if (dense.isEmpty()) {
            throw Failure.badInput(folder + " holds no folder with a streams.csv that lists dense streams");
        }
        String off = Stream.of(Mechanism.values())
                .filter(mechanism -> !mechanism.isOn())
                .map(Mechanism::title)
                .findFirst()
                .orElse("Nothing");
        Figures means =
                Figures.mean(dense.parallelStream().map(FamilyTrial::atDefaults).toList());
        List<Drill.Result> drills = new DrillTrial(dense, 0).results(SEED);
        List<Situation> situations = Situations.all(SEED);
        List<String> failed = situations.parallelStream()
                .filter(situation -> !situation.holds())
                .map(Situation::name)
                .toList();
        if (!failed.isEmpty()) {
            System.err.println("situations that fail in the row \"" + off + "\": " + String.join(", ", failed));
        }
        List<String> cells = new ArrayList<>(List.of(off));
        MEASURES.forEach(measure -> cells.add(AccuracyRow.figure(means.get(measure))));
        cells.add(AccuracyRow.figure(DrillTrial.share(drills.stream(), Drill.Result::found)));
        cells.add(AccuracyRow.figure(DrillTrial.share(drills.stream(), Drill.Result::held)));
        cells.add((situations.size() - failed.size()) + " of " + situations.size());
        return AccuracyRow.line(cells);
    }
}

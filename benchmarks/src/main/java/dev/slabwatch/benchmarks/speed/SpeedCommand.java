package dev.slabwatch.benchmarks.speed;

import dev.slabwatch.app.internal.cli.demo.TemporaryFolder;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.Detector;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the speed table. */
@Command(
        name = "speed",
        description = "Prints speed beside each peer's as a Markdown table. Run it on an idle machine.")
public final class SpeedCommand implements Callable<Integer> {
    enum Part {
        DETECTOR,
        BACKTESTS,
        SCALING,
        MEMORY,
        SOLVERS,
        VARIANTS,
        SERVICE,
        CROWD
    }

    @Parameters(index = "0", paramLabel = "DATA_DIR", description = "Holds the data that benchmarks/prepare lays out.")
    Path data = Path.of("");

    @Option(names = "--only", split = ",", description = "Some of: ${COMPLETION-CANDIDATES}.")
    List<Part> only = new ArrayList<>();

    @Option(
            names = "--streams",
            paramLabel = "N",
            description = "The streams of CROWD. Each needs 150 kB of memory. Default: ${DEFAULT-VALUE}.")
    int streams = 10_000;

    @Option(names = "--other-java", paramLabel = "JAVA_HOME", description = "Another Java to compare kernels on.")
    List<Path> javaHomes = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        if (streams < Traffic.ORIGINALS) {
            throw Failure.badInput("--streams must be at least " + Traffic.ORIGINALS);
        }
        System.err.println("kernels: " + Detector.kernels());
        javaHomes.add(0, Path.of(System.getProperty("java.home")));
        try (TemporaryFolder scratch = new TemporaryFolder()) {
            Bench bench = new Bench(checkout(), data, scratch.path(), new SpeedTable());
            bench.output(bench.checkout().resolve("slabwatch"), "--version");
            for (Part part : only.isEmpty() ? EnumSet.allOf(Part.class) : only) {
                switch (part) {
                    case DETECTOR -> new DetectorSpeed(bench).run();
                    case BACKTESTS -> new BacktestSpeed(bench).run();
                    case SCALING -> new Scaling(bench.table()).run();
                    case MEMORY ->
                        bench.table()
                                .figure(
                                        "Heap of a 4×4 stream, with a full window and memory",
                                        SpeedTable.number(SizingCommand.heap(4, 60)
                                                                .measured()
                                                        / 1e3) + " kB");
                    case SOLVERS -> new SolverSpeed(bench).run();
                    case VARIANTS -> KernelVariants.run(bench, javaHomes);
                    case CROWD -> new CrowdSpeed(bench, streams).run();
                    case SERVICE -> new ServiceSpeed(bench).run();
                }
            }
        }
        return 0;
    }

    /** This program is benchmarks/target/quick/slabwatch.jar in it. */
    private static Path checkout() {
        return Path.of(System.getProperty("java.class.path"))
                .toAbsolutePath()
                .resolve("../../../..")
                .normalize();
    }
}

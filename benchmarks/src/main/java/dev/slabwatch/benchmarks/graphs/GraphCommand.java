package dev.slabwatch.benchmarks.graphs;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

/** Measures the detector on large sparse graphs with a planted dense block. */
@Command(
        name = "graph",
        description = "Prints speed and findings on graphs of 20,000 nodes. Run it with JAVA_OPTS=-Xmx1g.")
public final class GraphCommand implements Callable<Integer> {
    private static final int SLABS = 260;
    private static final int PLANTED_AT = 200;

    @Override
    public Integer call() {
        System.err.println("kernels: " + Detector.kernels() + "; heap: "
                + (Runtime.getRuntime().maxMemory() >> 20) + " MB");
        System.out.println(
                "| Regular edges | Slabs per second | Model, MB | Block's score | Cells flagged | Listed outliers in the block | Other alerts |");
        System.out.println("|---|---|---|---|---|---|---|");
        boolean found = true;
        for (int regular : new int[] {0, GraphStream.EDGES / 2, GraphStream.EDGES}) {
            found &= measure(new GraphStream(regular), regular);
        }
        if (!found) {
            throw Failure.of("a planted block did not alert, or was not named");
        }
        return 0;
    }

    private static boolean measure(GraphStream stream, int regular) {
        Detector detector = new Detector(DetectorSettings.defaults());
        long nanos = 0;
        int otherAlerts = 0;
        Verdict planted = null;
        for (int seq = 0; seq < SLABS; seq++) {
            GraphStream.Edges edges = stream.next(seq == PLANTED_AT);
            long start = System.nanoTime();
            Verdict verdict = detector.judge(edges.toSlab());
            nanos += System.nanoTime() - start;
            planted = seq == PLANTED_AT ? verdict : planted;
            otherAlerts += seq != PLANTED_AT && verdict.status() == Verdict.Status.ALERT ? 1 : 0;
        }
        Finding finding = Objects.requireNonNull(planted).finding().orElseThrow();
        long named = finding.outliers().stream()
                .filter(cell -> GraphStream.isInBlock(cell.names()))
                .count();
        System.out.printf(
                Locale.ROOT,
                "| %,d | %.1f | %d | %.1f | %d | %d of %d | %d |%n",
                regular,
                SLABS / (nanos / 1e9),
                detector.bytes() >> 20,
                finding.score(),
                finding.outlierRuns().count(),
                named,
                finding.outliers().size(),
                otherAlerts);
        return planted.status() == Verdict.Status.ALERT
                && 2 * named > finding.outliers().size();
    }
}

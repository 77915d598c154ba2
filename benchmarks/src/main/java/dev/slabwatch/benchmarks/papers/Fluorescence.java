package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.benchmarks.accuracy.Recording;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import java.nio.file.Path;
import java.util.List;

/** IRALS, section 7.3: the Dorrit samples, of which the fifth is badly contaminated. */
final class Fluorescence {
    private static final int CONTAMINATED = 4;
    private static final Recipe RECIPE = new Recipe(
            "method=irals irals-start=als non-negative=all ridge=time:0.01 smooth=rows:10,columns:10", 4, 3, 1000);

    private Fluorescence() {}

    static PaperReport report(Path file) {
        List<Slab> samples = Recording.read(file);
        float[][] slabs = Matrices.floatColumns(
                Matrices.transpose(samples.stream().map(Slab::toArray).toArray(double[][]::new)));
        double[] weights =
                RECIPE.decompose(Tensor.of(samples.get(0).shape(), slabs)).weights();
        List<Integer> lowest = PaperReport.lowest(weights);
        PaperReport report = new PaperReport().table("Lowest weights", "Weight");
        for (int seq : lowest) {
            report.row(
                    PaperReport.judged("seq " + seq, (seq == CONTAMINATED) == (seq == lowest.get(0))),
                    PaperReport.fixed(weights[seq], 4));
        }
        return report.line("Settings: " + RECIPE.text() + ".");
    }
}

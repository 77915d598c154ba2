package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.kind.RareEdgeResiduals;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.score.Evidence;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Lays out a slab's observed values, expected values and z in the verdict's shape, for pictures. */
final class Comparisons {
    private Comparisons() {}

    static Comparison of(Prediction prediction, Evidence evidence, Axes axes, Observation observation, Legend legend) {
        VerdictIndex verdictIndex = new VerdictIndex(axes, observation);
        GridLayout layout = prediction.layout();
        Residuals residuals = prediction.residuals();
        RareEdgeResiduals rare = prediction.rareEdges().orElse(null);
        float[] z = evidence.worstZ();
        int most = z.length + (rare == null ? 0 : rare.edges().count());
        long[] cells = new long[most];
        double[][] values = new double[3][most];
        int count = 0;
        for (int k = 0; k < z.length; k++) {
            if (!Double.isNaN(residuals.value(k))) {
                cells[count] = verdictIndex.isPlain() ? layout.grid().cell(k) : verdictIndex.cell(layout.index(k));
                values[0][count] = residuals.value(k);
                values[1][count] = Float.isNaN(z[k]) ? Double.NaN : evidence.expected(k);
                values[2][count++] = z[k];
            }
        }
        for (int n = 0; rare != null && n < rare.edges().count(); n++) {
            cells[count] = verdictIndex.cell(rare.edges().index(n));
            values[0][count] = rare.edges().value(n);
            values[2][count++] = Math.max(rare.sizeZ()[n], rare.crowding(n));
        }
        Shape shape = VerdictIndex.shape(axes, observation);
        List<List<String>> names = names(axes, observation);
        Slab[] slabs = new Slab[3];
        for (int part = 0; part < slabs.length; part++) {
            Slab slab = rare == null
                    ? dense(shape, cells, values[part], count)
                    : Slab.sparse(shape, Arrays.copyOf(cells, count), Arrays.copyOf(values[part], count));
            slabs[part] = names.isEmpty() ? slab : slab.withNames(names);
        }
        List<String> units = legend.units().isEmpty() || observation.hasOwnOrder() || !axes.hasOwnNames()
                ? legend.units()
                : IntStream.range(0, shape.length(shape.axes() - 1))
                        .mapToObj(slot -> verdictIndex.unit(legend, slot))
                        .toList();
        return new Comparison(
                slabs[0].withLegend(new Legend(legend.axisNames(), legend.labels(), units)), slabs[1], slabs[2]);
    }

    private static Slab dense(Shape shape, long[] cells, double[] values, int count) {
        double[] all = new double[(int) shape.cells()];
        Arrays.fill(all, Double.NaN);
        for (int n = 0; n < count; n++) {
            all[(int) cells[n]] = values[n];
        }
        return Slab.dense(shape, all);
    }

    private static List<List<String>> names(Axes axes, Observation observation) {
        if (observation.hasOwnOrder() && !observation.slab().names().isEmpty()) {
            return observation.slab().names();
        }
        Shape shape = VerdictIndex.shape(axes, observation);
        boolean dense = observation.hasOwnOrder();
        return IntStream.range(0, axes.hasOwnNames() ? shape.axes() : 0)
                .mapToObj(axis -> IntStream.range(0, shape.length(axis))
                        .mapToObj(n -> axes.name(axis, dense ? observation.slots()[axis][n] : n))
                        .toList())
                .toList();
    }
}

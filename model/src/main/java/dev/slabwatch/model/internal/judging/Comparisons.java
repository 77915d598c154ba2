package dev.slabwatch.model.internal.judging;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.cells.Residuals;
import dev.slabwatch.model.internal.judging.Judge.Assessment;
import dev.slabwatch.model.internal.strays.StrayResiduals;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Placement;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Lays an assessment out in the verdict's shape. */
final class Comparisons {
    private Comparisons() {}

    static Comparison of(Assessment assessment, Placement placement, Axes axes, Entry entry) {
        Addresses addresses = new Addresses(axes, entry);
        Residuals residuals = assessment.residuals();
        StrayResiduals strays = assessment.strays();
        int most = residuals.z().length + (strays == null ? 0 : strays.strays().count());
        long[] cells = new long[most];
        double[][] values = new double[3][most];
        int count = 0;
        for (int k = 0; k < residuals.z().length; k++) {
            if (!Double.isNaN(residuals.value(k))) {
                cells[count] = addresses.isPlain() ? placement.grid().cell(k) : addresses.cell(placement.index(k));
                values[0][count] = residuals.value(k);
                values[1][count] = Float.isNaN(residuals.z()[k]) ? Double.NaN : residuals.expected(k);
                values[2][count++] = residuals.z()[k];
            }
        }
        for (int n = 0; strays != null && n < strays.strays().count(); n++) {
            cells[count] = addresses.cell(strays.strays().index(n));
            values[0][count] = strays.strays().value(n);
            values[2][count++] = Math.max(strays.sizeZ()[n], strays.crowding(n));
        }
        Shape shape = Addresses.shape(axes, entry);
        List<List<String>> names = names(axes, entry);
        Slab[] slabs = new Slab[3];
        for (int part = 0; part < slabs.length; part++) {
            Slab slab = strays == null
                    ? dense(shape, cells, values[part], count)
                    : Slab.sparse(shape, Arrays.copyOf(cells, count), Arrays.copyOf(values[part], count));
            slabs[part] = names.isEmpty() ? slab : slab.withNames(names);
        }
        return new Comparison(slabs[0], slabs[1], slabs[2]);
    }

    private static Slab dense(Shape shape, long[] cells, double[] values, int count) {
        double[] all = new double[(int) shape.cells()];
        Arrays.fill(all, Double.NaN);
        for (int n = 0; n < count; n++) {
            all[(int) cells[n]] = values[n];
        }
        return Slab.dense(shape, all);
    }

    private static List<List<String>> names(Axes axes, Entry entry) {
        if (!(entry.slab().cells() instanceof Cells.Sparse)
                && !entry.slab().names().isEmpty()) {
            return entry.slab().names();
        }
        Shape shape = Addresses.shape(axes, entry);
        boolean dense = !(entry.slab().cells() instanceof Cells.Sparse);
        return IntStream.range(0, axes.isNamed() ? shape.axes() : 0)
                .mapToObj(axis -> IntStream.range(0, shape.length(axis))
                        .mapToObj(n -> axes.name(axis, dense ? entry.slots()[axis][n] : n))
                        .toList())
                .toList();
    }
}

package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.Tensor;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;

/** Made-up tensors, and the sizes of their parts. */
final class Planted {
    private Planted() {}

    /** Returns a model of three modes, all of one length, with entries drawn from {@code entry}. */
    static CpModel cube(int length, int rank, DoubleSupplier entry) {
        double[][][] factors = new double[3][length][rank];
        Arrays.stream(factors).flatMap(Arrays::stream).forEach(row -> Arrays.setAll(row, r -> entry.getAsDouble()));
        return new CpModel(List.of(factors));
    }

    static Tensor tensor(LowRank model) {
        Grid grid = Grid.full(Shape.of(model.factors().stream()
                .skip(1)
                .mapToInt(factor -> factor.length)
                .toArray()));
        return new Tensor(grid, model.slabs(grid));
    }

    static float[][] drawn(int slabs, int cells, DoubleSupplier entry) {
        float[][] drawn = new float[slabs][cells];
        for (float[] slab : drawn) {
            for (int k = 0; k < cells; k++) {
                slab[k] = (float) entry.getAsDouble();
            }
        }
        return drawn;
    }

    /** Adds {@code dirt}, times {@code scale}, to as many of the first slabs as it has. */
    static void add(float[][] slabs, double scale, float[][] dirt) {
        for (int t = 0; t < dirt.length; t++) {
            for (int k = 0; k < dirt[t].length; k++) {
                slabs[t][k] += (float) (scale * dirt[t][k]);
            }
        }
    }

    static double norm(float[][] slabs) {
        double sum = 0;
        for (float[] slab : slabs) {
            for (double value : slab) {
                sum += value * value;
            }
        }
        return Math.sqrt(sum);
    }

    /** Returns ‖found − truth‖ / ‖truth‖. */
    static double relativeError(LowRank truth, LowRank found) {
        float[][] difference = tensor(truth).slabs();
        double size = norm(difference);
        add(difference, -1, tensor(found).slabs());
        return norm(difference) / size;
    }
}

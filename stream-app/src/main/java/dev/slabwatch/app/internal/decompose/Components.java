package dev.slabwatch.app.internal.decompose;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.TuckerModel;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A model in the one form that is written: the largest component first, with scale and sign fixed.
 *
 * @param sizes each component's Frobenius norm; for a Tucker model, that of each of its core's slices along time
 */
record Components(LowRank model, List<Double> sizes) {
    static Components of(LowRank model, Settings settings) {
        return model instanceof TuckerModel tucker ? ofTucker(tucker.hosvd()) : ofCp((CpModel) model, settings);
    }

    double[][] factor(int mode) {
        return model.factors().get(mode);
    }

    int width(int mode) {
        return factor(mode)[0].length;
    }

    /** Returns the positions of a factor column's largest entries by size, leaving out zeros. */
    List<Integer> leaders(int mode, int component, int most) {
        double[][] factor = factor(mode);
        return IntStream.range(0, factor.length)
                .filter(i -> factor[i][component] != 0)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -Math.abs(factor[i][component])))
                .limit(most)
                .toList();
    }

    private static Components ofCp(CpModel model, Settings settings) {
        double[] sizes = new double[model.rank()];
        Arrays.setAll(
                sizes,
                r -> model.factors().stream()
                        .mapToDouble(factor -> norm(factor, r))
                        .reduce(1, (a, b) -> a * b));
        List<Integer> order = IntStream.range(0, sizes.length)
                .boxed()
                .sorted(Comparator.comparingDouble(r -> -sizes[r]))
                .toList();
        List<double[][]> factors = model.factors().stream()
                .map(factor -> Arrays.stream(factor)
                        .map(row -> order.stream().mapToDouble(r -> row[r]).toArray())
                        .toArray(double[][]::new))
                .toList();
        // Rescaling would carry a factor over its bounds.
        if (!settings.isChanged(SolverSettings.LOWER_BOUND) && !settings.isChanged(SolverSettings.UPPER_BOUND)) {
            int signed = IntStream.range(0, factors.size())
                    .filter(mode -> SolverSettings.lowerBound(settings, mode) < 0)
                    .findFirst()
                    .orElse(0);
            IntStream.range(0, sizes.length).forEach(r -> normalise(factors, r, signed));
        }
        return new Components(
                new CpModel(factors), order.stream().map(r -> sizes[r]).toList());
    }

    /** Moves a component's size into time, and its sign into the mode {@code signed}. */
    private static void normalise(List<double[][]> factors, int r, int signed) {
        for (int mode = 0; mode < factors.size(); mode++) {
            double norm = norm(factors.get(mode), r);
            if (mode > 0) {
                scale(factors.get(mode), r, norm > 0 ? 1 / norm : 0);
                scale(factors.get(0), r, norm);
            }
            if (mode != signed && leansNegative(factors.get(mode), r)) {
                scale(factors.get(mode), r, -1);
                scale(factors.get(signed), r, -1);
            }
        }
    }

    /** Changes the arrays of the model that it is given. */
    private static Components ofTucker(TuckerModel model) {
        Shape shape = Shape.of(model.ranks());
        double[] core = model.core();
        for (int mode = 0; mode < shape.axes(); mode++) {
            for (int r = 0; r < shape.length(mode); r++) {
                if (leansNegative(model.factors().get(mode), r)) {
                    scale(model.factors().get(mode), r, -1);
                    long stride = shape.stride(mode);
                    for (int k = 0; k < core.length; k++) {
                        core[k] *= k / stride % shape.length(mode) == r ? -1 : 1;
                    }
                }
            }
        }
        int slice = (int) shape.stride(0);
        return new Components(
                model,
                IntStream.range(0, shape.length(0))
                        .mapToObj(r -> Math.sqrt(Arrays.stream(core, r * slice, (r + 1) * slice)
                                .map(x -> x * x)
                                .sum()))
                        .toList());
    }

    private static boolean leansNegative(double[][] factor, int r) {
        return Arrays.stream(factor).mapToDouble(row -> row[r]).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a)
                < 0;
    }

    private static double norm(double[][] factor, int r) {
        return Math.sqrt(
                Arrays.stream(factor).mapToDouble(row -> row[r] * row[r]).sum());
    }

    private static void scale(double[][] factor, int r, double by) {
        for (double[] row : factor) {
            row[r] *= by;
        }
    }
}

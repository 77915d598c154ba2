package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.kernels.Passes;
import java.util.Arrays;

/** A tensor of counts, and the sums over it that a Poisson fit needs. Missing cells are in none of them. */
final class Counts {
    private final Tensor data;
    private final Passes passes;
    private final float[][] missing;
    private final double total;

    Counts(Tensor data, Passes passes) {
        this.data = data;
        this.passes = passes;
        double sum = 0;
        float[][] gaps = new float[0][];
        for (int t = 0; t < data.length(0); t++) {
            for (int k = 0; k < data.grid().size(); k++) {
                float count = data.slabs()[t][k];
                if (count < 0) {
                    throw new IllegalArgumentException("cpapr fits counts, but slab " + t + " has the value " + count
                            + "; irals, rtcur and cpal1 take negative values");
                } else if (Float.isNaN(count)) {
                    gaps = gaps.length == 0
                            ? new float[data.length(0)][data.grid().size()]
                            : gaps;
                    gaps[t][k] = 1;
                } else {
                    sum += count;
                }
            }
        }
        this.missing = gaps;
        this.total = sum;
    }

    double total() {
        return total;
    }

    /** Returns Σⱼ qⱼᵣ xᵢⱼ/mᵢⱼ for each row i of the mode and each component r. */
    double[][] ratioProduct(int mode, Factors factors) {
        float[][] ratios = passes.combine(factors.get(0), factors.basis(passes));
        passes.each(ratios.length, t -> {
            for (int k = 0; k < ratios[t].length; k++) {
                float count = data.slabs()[t][k];
                ratios[t][k] = count > 0 ? count / mean(ratios[t][k], count) : 0;
            }
        });
        return factors.unfoldedProduct(mode, ratios, passes);
    }

    /** Returns Σⱼ qⱼᵣ over the observed cells of each row, those off the grid included. */
    double[][] exposure(int mode, Factors factors) {
        double[] all = mass(factors, mode);
        double[][] exposure = missing.length == 0
                ? new double[factors.get(mode).length][factors.rank()]
                : factors.unfoldedProduct(mode, missing, passes);
        for (double[] row : exposure) {
            Arrays.setAll(row, r -> all[r] - row[r] > 1e-5 * all[r] ? all[r] - row[r] : 0);
        }
        return exposure;
    }

    double halfDeviance(Factors factors) {
        float[][] means = passes.combine(factors.get(0), factors.basis(passes));
        double[] sums = new double[means.length];
        boolean full = data.grid().isFull();
        passes.each(means.length, t -> {
            for (int k = 0; k < means[t].length; k++) {
                double count = data.slabs()[t][k];
                double mean = count > 0 ? mean(means[t][k], (float) count) : means[t][k];
                double term = count > 0 ? halfDeviance(count, mean) : count == 0 ? mean : 0;
                sums[t] += full ? term : term - mean;
            }
        });
        return Arrays.stream(sums).sum()
                + (full ? 0 : Arrays.stream(mass(factors, -1)).sum());
    }

    /** Near the mean, a series is quicker than the logarithm and keeps more digits. */
    private static double halfDeviance(double count, double mean) {
        double v = (count - mean) / (count + mean);
        double square = v * v;
        return square > 0.04
                ? mean - count + count * Math.log(count / mean)
                : (count - mean) * v
                        + 2 * count * v * square * (1.0 / 3 + square * (0.2 + square * (1.0 / 7 + square / 9)));
    }

    private static float mean(float fitted, float count) {
        return Math.max(fitted, 1e-10f * count);
    }

    /** Returns for each component the product of its column sums over every mode but one. */
    private static double[] mass(Factors factors, int skipped) {
        double[] mass = new double[factors.rank()];
        Arrays.fill(mass, 1);
        for (int mode = 0; mode < factors.order(); mode++) {
            double[][] factor = factors.get(mode);
            for (int r = 0; mode != skipped && r < mass.length; r++) {
                int column = r;
                mass[r] *= Arrays.stream(factor).mapToDouble(row -> row[column]).sum();
            }
        }
        return mass;
    }
}

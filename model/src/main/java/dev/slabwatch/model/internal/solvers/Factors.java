package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** The factor matrices of a CP model while a solver works on them, and the products that every CP method needs. */
final class Factors {
    private final Grid grid;
    private final int[][] positions;
    private final double[][][] modes;
    private final int rank;

    private Factors(Tensor data, int rank) {
        this.grid = data.grid();
        this.rank = rank;
        this.modes = new double[data.order()][][];
        this.positions = new int[data.order()][];
        Arrays.setAll(positions, mode -> mode == 0 ? new int[0] : grid.positions(mode - 1));
    }

    static Factors random(Tensor data, int rank, SplittableRandom random) {
        Factors factors = new Factors(data, rank);
        Arrays.setAll(factors.modes, mode -> Matrices.gaussian(data.length(mode), rank, random));
        return factors;
    }

    /**
     * Takes over an earlier model's patterns. New positions start at zero; new components, and ones that have died out,
     * start at random. The time factor is not taken over.
     */
    static Factors warm(Tensor data, int rank, CpModel previous, SplittableRandom random) {
        Factors factors = new Factors(data, rank);
        factors.modes[0] = new double[data.length(0)][rank];
        for (int mode = 1; mode < data.order(); mode++) {
            double[][] old = previous.factors().get(mode);
            double[][] factor = new double[data.length(mode)][];
            Arrays.setAll(factor, i -> i < old.length ? Arrays.copyOf(old[i], rank) : new double[rank]);
            double[] norms = norms(factor);
            for (int r = 0; r < rank; r++) {
                for (int i = 0; norms[r] == 0 && i < factor.length; i++) {
                    factor[i][r] = random.nextGaussian();
                }
            }
            factors.modes[mode] = factor;
        }
        return factors;
    }

    int rank() {
        return rank;
    }

    int order() {
        return modes.length;
    }

    double[][] get(int mode) {
        return modes[mode];
    }

    void set(int mode, double[][] factor) {
        modes[mode] = factor;
    }

    CpModel model() {
        return new CpModel(List.of(modes));
    }

    float[][] basis() {
        return model().basis(grid);
    }

    /** Returns {@code timeGram} times, cell by cell, the Gram matrix of every slab mode but {@code skipped}. */
    double[][] gramWithout(int skipped, double[][] timeGram) {
        double[][] product = Matrices.copy(timeGram);
        for (int mode = 1; mode < modes.length; mode++) {
            double[][] gram = mode == skipped ? ones() : Matrices.gram(modes[mode]);
            for (int r = 0; r < rank; r++) {
                for (int s = 0; s < rank; s++) {
                    product[r][s] *= gram[r][s];
                }
            }
        }
        return product;
    }

    /** Returns the Gram matrix of the basis. */
    double[][] basisGram() {
        return gramWithout(0, ones());
    }

    /**
     * Finishes an unfolding's product with a Khatri-Rao matrix. Given pooled[r] = Σₜ A[t][r] slab[t], it sums out every
     * slab mode but this one against its factor, at a cost of rank × cells and with no pass over the data.
     */
    double[][] contract(int mode, float[][] pooled) {
        double[][] sums = new double[rank][modes[mode].length];
        float[][][] columns = new float[modes.length][][];
        Arrays.setAll(columns, other -> other == 0 ? pooled : Matrices.floatColumns(modes[other]));
        float[] terms = new float[grid.size()];
        for (int r = 0; r < rank; r++) {
            System.arraycopy(pooled[r], 0, terms, 0, terms.length);
            for (int other = 1; other < modes.length; other++) {
                if (other != mode) {
                    multiply(terms, columns[other][r], positions[other]);
                }
            }
            accumulate(sums[r], terms, positions[mode]);
        }
        return Matrices.transpose(sums);
    }

    /** Gives the slab modes unit columns and moves their scale to the time factor. The tensor stays the same. */
    void normalise() {
        for (int mode = 1; mode < modes.length; mode++) {
            double[] norms = norms(modes[mode]);
            for (int r = 0; r < rank; r++) {
                scaleColumn(mode, r, norms[r] > 0 ? 1 / norms[r] : 0);
                scaleColumn(0, r, norms[r]);
            }
        }
    }

    void scaleColumn(int mode, int r, double scale) {
        for (double[] row : modes[mode]) {
            row[r] *= scale;
        }
    }

    static double[] norms(double[][] factor) {
        double[] norms = new double[factor[0].length];
        for (double[] row : factor) {
            for (int r = 0; r < norms.length; r++) {
                norms[r] += row[r] * row[r];
            }
        }
        Arrays.setAll(norms, r -> Math.sqrt(norms[r]));
        return norms;
    }

    private double[][] ones() {
        double[][] ones = new double[rank][rank];
        for (double[] row : ones) {
            Arrays.fill(row, 1);
        }
        return ones;
    }

    private static void multiply(float[] terms, float[] column, int[] positions) {
        for (int k = 0; k < terms.length; k++) {
            terms[k] *= column[positions[k]];
        }
    }

    private static void accumulate(double[] sums, float[] terms, int[] positions) {
        for (int k = 0; k < terms.length; k++) {
            sums[positions[k]] += terms[k];
        }
    }
}

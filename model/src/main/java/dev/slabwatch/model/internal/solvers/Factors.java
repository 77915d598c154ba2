package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.KhatriRao;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Passes;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/** The factor matrices of a CP model while a solver works on them, and the products that every CP method needs. */
final class Factors {

    private final int[][] positions;
    private final double[][][] modes;
    private final int rank;

    private Factors(Tensor data, int rank) {
        this.rank = rank;
        this.modes = new double[data.order()][][];
        this.positions = new int[data.order()][];
        Arrays.setAll(positions, mode -> mode == 0 ? new int[0] : data.grid().positions(mode - 1));
    }

    private Factors(Factors like, int rank, UnaryOperator<double[][]> change) {
        this.positions = like.positions;
        this.rank = rank;
        this.modes = Arrays.stream(like.modes).map(change).toArray(double[][][]::new);
    }

    static Factors random(Tensor data, int rank, SplittableRandom random) {
        Factors factors = new Factors(data, rank);
        Arrays.setAll(factors.modes, mode -> Matrices.gaussian(data.length(mode), rank, random));
        return factors;
    }

    /**
     * Takes over an earlier model's basis vectors. New positions start at zero; new components, and ones that have died
     * out, start at random. The time factor is not taken over.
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

    void map(int mode, DoubleUnaryOperator change) {
        for (double[] row : modes[mode]) {
            Arrays.setAll(row, r -> change.applyAsDouble(row[r]));
        }
    }

    /** Says whether the time factor is all zero, as after a warm start. */
    boolean lacksLoadings() {
        return Arrays.stream(norms(modes[0])).allMatch(norm -> norm == 0);
    }

    Factors copy() {
        return new Factors(this, rank, Matrices::copy);
    }

    Factors without(int component) {
        return new Factors(this, rank - 1, factor -> {
            double[][] kept = new double[factor.length][rank - 1];
            for (int i = 0; i < factor.length; i++) {
                System.arraycopy(factor[i], 0, kept[i], 0, component);
                System.arraycopy(factor[i], component + 1, kept[i], component, rank - 1 - component);
            }
            return kept;
        });
    }

    /** Returns the factors whose components are the products of these, two at a time: (0,0), (1,0), (1,1), (2,0), …. */
    Factors pairs() {
        int count = rank * (rank + 1) / 2;
        return new Factors(this, count, factor -> {
            double[][] products = new double[factor.length][count];
            for (int i = 0; i < factor.length; i++) {
                for (int r = 0, pair = 0; r < rank; r++) {
                    for (int s = 0; s <= r; s++) {
                        products[i][pair++] = factor[i][r] * factor[i][s];
                    }
                }
            }
            return products;
        });
    }

    /** Returns the data less the model. */
    float[][] residuals(Tensor data, Passes passes) {
        float[][] residuals = passes.combine(modes[0], basis(passes));
        for (int t = 0; t < residuals.length; t++) {
            for (int k = 0; k < residuals[t].length; k++) {
                residuals[t][k] = data.slabs()[t][k] - residuals[t][k];
            }
        }
        return residuals;
    }

    /** Returns the slabs, unfolded along a mode, times the Khatri-Rao product of the other factors. */
    double[][] unfoldedProduct(int mode, float[][] slabs, Passes passes) {
        return mode == 0
                ? passes.dots(slabs, basis(passes))
                : contract(mode, passes.combine(Matrices.transpose(modes[0]), slabs), passes);
    }

    CpModel model() {
        return new CpModel(List.of(modes));
    }

    float[][] basis(Passes passes) {
        return KhatriRao.of(
                List.of(modes).subList(1, order()), List.of(positions).subList(1, order()), passes);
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
    double[][] contract(int mode, float[][] pooled, Passes passes) {
        double[][] sums = new double[rank][modes[mode].length];
        float[][][] columns = new float[modes.length][][];
        Arrays.setAll(columns, other -> other == 0 ? pooled : Matrices.floatColumns(modes[other]));
        passes.each(rank, r -> {
            float[] terms = pooled[r].clone();
            for (int other = 1; other < modes.length; other++) {
                if (other != mode) {
                    KhatriRao.multiply(terms, columns[other][r], positions[other]);
                }
            }
            accumulate(sums[r], terms, positions[mode]);
        });
        return Matrices.transpose(sums);
    }

    /** Gives the slab modes unit columns and moves their scale to the time factor. The tensor stays the same. */
    void normalise() {
        normaliseInto(0);
    }

    /** The same, with the scale moved to any one mode. */
    void normaliseInto(int target) {
        for (int mode = 0; mode < modes.length; mode++) {
            double[] norms = norms(modes[mode]);
            for (int r = 0; mode != target && r < rank; r++) {
                if (norms[r] > 0) {
                    scaleColumn(mode, r, 1 / norms[r]);
                    scaleColumn(target, r, norms[r]);
                }
            }
        }
    }

    /** Shares each component's scale evenly among the modes. The tensor stays the same. */
    void balance() {
        normalise();
        double[] norms = norms(modes[0]);
        for (int r = 0; r < rank; r++) {
            double share = norms[r] > 0 ? Math.pow(norms[r], 1.0 / modes.length) : 1;
            for (int mode = 1; mode < modes.length; mode++) {
                scaleColumn(mode, r, share);
                scaleColumn(0, r, 1 / share);
            }
        }
    }

    /** Flips the columns that lie mostly on the forbidden side of zero. */
    void turnTowards(int mode, Prior prior) {
        double[][] columns = Matrices.transpose(modes[mode]);
        for (int r = 0; r < rank; r++) {
            double sum = Arrays.stream(columns[r]).sum();
            scaleColumn(mode, r, (prior.low() >= 0 && sum < 0) || (prior.high() <= 0 && sum > 0) ? -1 : 1);
        }
    }

    private void scaleColumn(int mode, int r, double scale) {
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

    private static void accumulate(double[] sums, float[] terms, int[] positions) {
        for (int k = 0; k < terms.length; k++) {
            sums[positions[k]] += terms[k];
        }
    }
}

package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The cells that are missing in much of the window, such as a new name's. Filling their gaps with the last prediction
 * would teach them the basis only over many refits, so each is regressed on the loadings of the slabs that have it.
 */
final class NewCells {

    private final int[] cells;
    private final BitSet[] present;
    private final int[] away;

    /** For each cell that is away, the variance that the last basis gave it. */
    private final double[] explained;

    /** Takes the window while its missing cells are still NaN, the last basis, and the test for a cell that is away. */
    NewCells(WindowMatrix window, float[][] lastBasis, IntPredicate isAway) {
        float[][] rows = window.rows();
        float[] observed = window.observed();
        int looked = window.hasGaps() ? observed.length : 0;
        IntPredicate scarce = k -> observed[k] < KindTuning.CLEAR_MAJORITY * rows.length;
        cells = Sampling.where(looked, k -> scarce.test(k) && observed[k] > 0 && !isAway.test(k));
        away = Sampling.where(looked, k -> scarce.test(k) && isAway.test(k));
        explained = IntStream.of(away).mapToDouble(k -> explained(lastBasis, k)).toArray();
        present = new BitSet[cells.length];
        for (int n = 0; n < cells.length; n++) {
            present[n] = new BitSet(rows.length);
            for (int t = 0; t < rows.length; t++) {
                present[n].set(t, !Float.isNaN(rows[t][cells[n]]));
            }
        }
    }

    /**
     * Overwrites these cells' entries in the basis, and returns how far each cell's centre must move. The result is
     * empty if there are no such cells. The rows must be in units of about one σ. The prior is that a cell follows each
     * basis vector as strongly as the average cell does.
     */
    float[] regress(Basis fitted, float[][] rows) {
        if (cells.length == 0) {
            return new float[0];
        }
        float[][] basis = fitted.vectors();
        int rank = basis.length;
        float[] centres = new float[rows[0].length];
        double[] prior = new double[rank];
        Arrays.setAll(prior, r -> Rows.dot(basis[r], basis[r]) / centres.length + 1e-12);
        double[][] design = new double[rows.length][rank + 1];
        for (int t = 0; t < design.length; t++) {
            int slab = t;
            Arrays.setAll(design[t], r -> r == rank ? 1 : fitted.loadings()[r][slab]);
        }
        // Cells that came with the same name share their slabs, and so their Gram matrix.
        Map<BitSet, double[][]> inverses = new HashMap<>();
        for (int n = 0; n < cells.length; n++) {
            if (inverses.size() > LearnTuning.MOST_CACHED_INVERSES) {
                inverses.clear();
            }
            double[][] inverse = inverses.computeIfAbsent(present[n], slabs -> inverse(design, slabs, prior));
            double[] inner = new double[rank + 1];
            for (int t = present[n].nextSetBit(0); t >= 0; t = present[n].nextSetBit(t + 1)) {
                Rows.add(inner, rows[t][cells[n]], design[t]);
            }
            double[] solved = Matrices.times(inner, inverse);
            for (int r = 0; r < rank; r++) {
                basis[r][cells[n]] = (float) solved[r];
            }
            centres[cells[n]] = (float) solved[rank];
        }
        return centres;
    }

    /**
     * Gives each cell that is away the variance that it had under the last basis. Its gaps are filled with predictions,
     * which are a little too small, so its pattern would otherwise fade with every refit.
     */
    void keepPatterns(float[][] basis) {
        for (int n = 0; n < away.length; n++) {
            double now = explained(basis, away[n]);
            for (float[] vector : basis) {
                vector[away[n]] *= now > 0 ? (float) Math.sqrt(explained[n] / now) : 1;
            }
        }
    }

    /** Gives each cell that is away its last floor, since it would now be taken for a constant one. */
    void keepFloors(float[] last, float[] floors) {
        IntStream.of(away).forEach(k -> floors[k] = last[k]);
    }

    private static double explained(float[][] basis, int k) {
        return Arrays.stream(basis)
                .mapToDouble(vector -> (double) vector[k] * vector[k])
                .sum();
    }

    private static double[][] inverse(double[][] design, BitSet slabs, double[] prior) {
        double[][] gram = Matrices.gram(slabs.stream().mapToObj(t -> design[t]).toArray(double[][]::new));
        for (int r = 0; r < prior.length; r++) {
            gram[r][r] += 1 / prior[r];
        }
        return Matrices.inverse(gram, 1e-9);
    }
}

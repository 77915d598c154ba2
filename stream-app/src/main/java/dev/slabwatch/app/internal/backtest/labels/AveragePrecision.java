package dev.slabwatch.app.internal.backtest.labels;

import java.util.Arrays;

/**
 * Exact average precision, holding only the labelled slabs' scores. Ties rank those last, so a saturated score gains
 * nothing.
 */
public final class AveragePrecision {
    private final double[] ascending;

    /** At n, the other slabs that outrank exactly the n lowest labelled ones. */
    private final long[] outranking;

    public AveragePrecision(double[] labelledScores) {
        ascending = labelledScores.clone();
        Arrays.sort(ascending);
        outranking = new long[ascending.length + 1];
    }

    /** Takes in the score of a slab with no label. */
    public void addOther(double score) {
        int low = 0;
        for (int high = ascending.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (ascending[middle] <= score) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        outranking[low]++;
    }

    /** Returns NaN if no slab is labelled. */
    public double value() {
        double sum = 0;
        long others = 0;
        for (int hits = 1; hits <= ascending.length; hits++) {
            others += outranking[ascending.length - hits + 1];
            sum += (double) hits / (hits + others);
        }
        return sum / ascending.length;
    }
}

package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.baseline.CycleBins;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Keeps a cell's own cycle in step, as a phase-locked loop does. The length that the search found is never exact, so
 * the latest cycles come a little early or late. That shift corrects both the phase and the length.
 *
 * @param ahead the number of bins by which the latest cycles were ahead of the means
 * @param known the number of cycles that the means rest on
 */
record Retiming(CycleBins bins, double ahead, float known) {
    /** A shift is measured along the slope of the means, which holds up to about this share of a cycle. */
    private static final float MOST_SHIFT = 0.1f;

    /**
     * Measures how far a batch's {@code latest} values are shifted from the means, which rest on so many {@code cycles}, and takes
     * that shift out of them. A level that moved during the cycle would pass for a shift, so a line in time is fitted with it.
     */
    static Retiming of(CycleBins bins, float[][] means, float[] cycles, float[][] latest, CycleBatch batch) {
        int count = bins.count();
        int[] known = IntStream.of(batch.seen())
                .filter(bin ->
                        cycles[(bin + count - 1) % count] > 0 && cycles[bin] > 0 && cycles[(bin + 1) % count] > 0)
                .toArray();
        float[] errors = centred(known, bin -> latest[bin][0] - means[bin][0]);
        float[] slopes = centred(known, bin -> (means[(bin + 1) % count][0] - means[(bin + count - 1) % count][0]) / 2);
        float[] line = centred(known, batch::meanNumber);
        float[] apart = Rows.sum(1, slopes, -coefficient(slopes, line), line);
        float most = MOST_SHIFT * count;
        float ahead = Rows.clip(coefficient(errors, apart), most);
        for (int n = 0; n < known.length; n++) {
            latest[known[n]][0] -= ahead * slopes[n];
        }
        return new Retiming(bins, ahead, known.length == 0 ? 0 : cycles[known[0]]);
    }

    /** Returns the bins for the next cycles, given how many the shift was measured on and when they ended. */
    CycleBins apply(float cycles, long now) {
        // The longer the cycle has been known, the less of one shift is put down to its length.
        double faster = ahead / bins.count() / Math.max(cycles, known);
        long length = Math.round((double) bins.length() / (1 + faster));
        return bins.retimed(now - Math.round(cycles / 2.0 * (double) bins.length()), ahead, length);
    }

    /** Returns the least-squares coefficient of y on x, or 0 if x is all zero. */
    private static float coefficient(float[] y, float[] x) {
        double squares = Rows.dot(x, x);
        return squares > 0 ? (float) (Rows.dot(y, x) / squares) : 0;
    }

    private static float[] centred(int[] bins, IntToDoubleFunction figure) {
        double mean = IntStream.of(bins).mapToDouble(figure).average().orElse(0);
        float[] row = new float[bins.length];
        for (int n = 0; n < row.length; n++) {
            row[n] = (float) (figure.applyAsDouble(bins[n]) - mean);
        }
        return row;
    }
}

package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.predict.Errors;
import dev.slabwatch.model.internal.predict.Residuals;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Notices a value far beyond a cell's range, where the cell has gone to about the same extreme again and again. Such a
 * cell, like a pump that is on or off, makes large errors at every switch, so its errors say little.
 */
final class ValueRange {
    private final Envelope envelope;
    private Side upper = new Side(new float[0], new float[0]);
    private Side lower = upper;

    /** How far each cell goes in one direction, and the margin beyond that. Both are NaN where they are not known. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Side(float[] edge, float[] margin) {}

    ValueRange(Envelope.State values) {
        this.envelope = new Envelope(ScoreTuning.VALUE_MEMORY, values);
        findSides();
    }

    Envelope envelope() {
        return envelope;
    }

    /** Takes the slab's values as the {@link #envelope} has anchored them. */
    List<Symptom> check(float[] values, Residuals residuals) {
        Errors forecast = residuals.errors().get(1);
        List<Symptom> symptoms = new ArrayList<>();
        for (int k = 0; k < values.length; k++) {
            boolean above = values[k] - upper.edge()[k] > upper.margin()[k];
            if (above || -values[k] - lower.edge()[k] > lower.margin()[k]) {
                Side side = above ? upper : lower;
                float excess = (above ? values[k] : -values[k]) - side.edge()[k];
                float margin = Math.max(side.margin()[k], ScoreTuning.RANGE_FLOORS * forecast.floors()[k]);
                symptoms.add(new Symptom(
                        Optional.empty(),
                        k,
                        Math.sqrt(excess / margin),
                        forecast.expected().applyAsDouble(k)));
            }
        }
        return symptoms;
    }

    void learn(float[] values, boolean ordinary) {
        if (envelope.learn(values, ordinary)) {
            findSides();
        }
    }

    /** Says whether this anchored value lies within cell k's range, or the range is not known yet. */
    boolean admits(int k, float value) {
        return !(value - upper.edge()[k] > upper.margin()[k] / 2 || -value - lower.edge()[k] > lower.margin()[k] / 2);
    }

    private void findSides() {
        upper = side(envelope.highs(), envelope.lows());
        lower = side(envelope.lows(), envelope.highs());
    }

    long bytes() {
        return envelope.bytes() + 4L * Float.BYTES * upper.edge().length;
    }

    /** The edge is the second largest maximum, so that one incident does not move it. */
    private static Side side(BlockMaxima maxima, BlockMaxima opposite) {
        int least =
                maxima.length() < ScoreTuning.LEAST_ENVELOPE_BLOCK ? Integer.MAX_VALUE : ScoreTuning.LEAST_RANGE_BLOCKS;
        float[] edge = maxima.secondLargest(least);
        float[] otherEdge = opposite.secondLargest(least);
        float[] low = maxima.quantile(ScoreTuning.LOW_MAXIMUM_QUANTILE);
        float[] margin = new float[edge.length];
        float caution = Symptom.caution(edge.length);
        for (int k = 0; k < margin.length; k++) {
            margin[k] = caution
                    * Math.max(
                            Math.max(
                                    ScoreTuning.RANGE_SPREADS * (edge[k] - low[k]),
                                    ScoreTuning.RANGE_SHARE * (edge[k] + otherEdge[k])),
                            BlockMaxima.resolution(edge[k]));
        }
        return new Side(edge, margin);
    }
}

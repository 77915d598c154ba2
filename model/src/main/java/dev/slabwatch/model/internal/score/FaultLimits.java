package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.memory.Envelope;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import dev.slabwatch.model.internal.memory.Range;
import dev.slabwatch.model.internal.memory.SeriesMemory;

/**
 * The errors at which a series is at fault. Each limit follows from that series' own envelopes, so the noise of the
 * others plays no part. Two figures of an envelope are used. Its <em>scale</em> is its habitual reach as a standard
 * deviation, and its <em>far</em> reach is what has happened in three blocks.
 *
 * @param ofNoise the factor on the limits that follow from a scale. It allows for the false-alarm rate.
 * @param ofTails the factor on those that follow from a far reach. Tails are heavy, so this grows faster with the rate,
 *     and allows for the number of series too.
 * @param slabs the number of slabs that the stream's memory spans
 */
record FaultLimits(float ofNoise, float ofTails, long slabs) {
    /** Returns the limits for one of this many series. */
    static FaultLimits of(double falseAlarmRate, int series, long slabs) {
        double rarer = FaultTuning.DEFAULT_RATE / falseAlarmRate;
        return new FaultLimits(
                (float) Math.pow(rarer, FaultTuning.NOISE_RATE_POWER),
                (float) (Math.pow(rarer, FaultTuning.RATE_POWER) * Math.pow(series, FaultTuning.CELLS_POWER)),
                slabs);
    }

    /**
     * Returns the limit for an error of the level that has lasted three slabs. It is a multiple of the far reach. That
     * is capped by what the habitual reach suggests, so that a few earlier faults do not hide the next one.
     *
     * @param width the width of the series' range, or 0 if that is not known
     */
    float step(Envelope steps, int k, boolean rise, float sigma, float width) {
        float least = MemoryTuning.STEP_OF_NOISE * sigma;
        float scale = steps.scale(k, rise, least);
        float far = larger(far(steps, k, rise), FaultTuning.STEP_SHARE_OF_RANGE * width);
        float cap = slabs < 2 * FaultTuning.RARE_STEP_SLABS
                ? Float.MAX_VALUE
                : FaultTuning.MOST_STEP_SCALES * scale * scale / least;
        return limit(
                FaultTuning.STEP_SCALES * scale, Math.min(FaultTuning.STEP_FARS * far, cap), heaviness(far / scale), 1);
    }

    /** Returns the limit for one error of the fast mean. It is higher where the errors have heavy tails. */
    float spike(Envelope errors, int k, boolean rise, float sigma) {
        float scale = errors.scale(k, rise, sigma);
        return limit(
                FaultTuning.SPIKE_SCALES * scale * scale / sigma,
                FaultTuning.SPIKE_FARS * far(errors, k, rise),
                heaviness(far(errors, k, rise) / scale),
                FaultTuning.HEAVY_FACTOR);
    }

    /** Returns the limit for an error of the tensor model that has lasted three slabs. */
    float tensor(Envelope errors, int k, boolean rise, float sigma) {
        float scale = errors.scale(k, rise, sigma);
        return limit(
                FaultTuning.TENSOR_SCALES * scale * (scale / sigma) * (scale / sigma),
                FaultTuning.TENSOR_FARS * far(errors, k, rise),
                heaviness(far(errors, k, rise) / scale),
                FaultTuning.HEAVY_FACTOR);
    }

    /**
     * Returns the limit for the running mean of the slow mean's errors, or NaN for a series that is too young. A slow
     * drift raises its own envelope as it goes, so the far reach is taken from before it can have begun.
     */
    float drift(SeriesMemory own, int k, boolean rise, float sigma) {
        Envelope drifts = own.drifts();
        float least = MemoryTuning.MEAN_OF_NOISE * sigma;
        float scale = drifts.scale(k, rise, least);
        float far = Math.max(
                drifts.earlierFar(k, true, MemoryTuning.SLOW_SLABS),
                drifts.earlierFar(k, false, MemoryTuning.SLOW_SLABS));
        float heaviness = heaviness(own.steps().eitherFar()[k] / (MemoryTuning.STEP_OF_NOISE * sigma));
        float byScale = FaultTuning.DRIFT_SCALES * scale * (scale / least) * (scale / least);
        return Float.isNaN(far)
                ? far
                : limit(byScale, FaultTuning.SPIKE_FARS * far, heaviness, FaultTuning.HEAVY_FACTOR);
    }

    /** Returns the longest ordinary run of repeated values, or else of gaps. It is NaN for a series with no past. */
    float run(Envelope runs, int k, boolean repeats) {
        float far = runs.far(k, repeats);
        // Two runs are no habit, unless they have taken up much of the series' life, as two nights do of three days.
        float second = runs.second(k, repeats);
        far = second > FaultTuning.HABITUAL_RUN_SHARE * (float) runs.slabs() ? Math.max(far, second) : far;
        return Math.max(ofNoise * FaultTuning.LEAST_RUN, ofTails * FaultTuning.RUN_FARS * (far + 1));
    }

    /** Returns how many times smaller than usual a series' changes may become, given the most that they have been. */
    float calm(float calmest) {
        return calmest > FaultTuning.MOST_STEADY_CALM
                ? Float.POSITIVE_INFINITY
                : ofNoise * FaultTuning.LEAST_CALM * doubt(FaultTuning.RARE_STEP_SLABS, (double) slabs);
    }

    /** Says quickly whether cell k can be past its {@link #range} limit, when it is this far beyond an edge. */
    boolean mayLeaveRange(Range range, Baseline baseline, int k, float excess) {
        boolean top = excess > 0;
        double edge = baseline.value(k, range.edge(k, top));
        double beyond = Math.abs(baseline.value(k, range.edge(k, top) + excess / ofNoise) - edge);
        double least = FaultTuning.RANGE_MARGIN * Math.abs(edge - baseline.value(k, range.edge(k, !top)));
        return Math.abs(excess) > ofNoise * range.resolution(k, top)
                && beyond >= (!top && edge > 0 ? Math.min(least, edge / 2) : least);
    }

    /**
     * Returns how far beyond the edge of its range cell k may go, as a deviation. The margin is set in the user's
     * units. It is most of all that the cell has spanned, but no more than the width between its edges, which wild
     * readings do not raise. A cell that has always been positive may lose only half of its lowest value.
     */
    float range(Range range, Baseline baseline, int k, boolean top, float sigma) {
        double edge = baseline.value(k, range.edge(k, top));
        double width = Math.abs(edge - baseline.value(k, range.edge(k, !top)));
        double lowest = baseline.value(k, range.extreme(k, false));
        double span = baseline.value(k, range.extreme(k, true)) - lowest;
        boolean hasMoved = range.extreme(k, true) - range.extreme(k, false) > range.resolution(k, top);
        double sign = top ? 1 : -1;
        double least = Math.abs(baseline.value(k, range.edge(k, top) + sign * FaultTuning.RANGE_SIGMAS * sigma) - edge);
        double margin = FaultTuning.RANGE_MARGIN * Math.max(width, least);
        double beyondAll = Math.abs(baseline.value(k, range.extreme(k, top)) - edge) + FaultTuning.RANGE_MARGIN * span;
        double limit = edge + sign * (hasMoved ? Math.min(margin, beyondAll) : margin);
        limit = !top && lowest > 0 ? Math.max(limit, lowest / 2) : limit;
        return ofNoise
                * doubt(FaultTuning.RARE_STEP_SLABS, (double) slabs)
                * Math.max(Math.abs(baseline.deviation(k, limit) - range.edge(k, top)), range.resolution(k, top));
    }

    /**
     * Raises a limit for a series of this age, whose envelopes may rest on few blocks. It takes a stream much longer to
     * show which series step now and then. Until it has, a step that is mild beside the series' size must be larger.
     */
    float allowingForYouth(float limit, float age, float size) {
        float mild =
                Math.min(limit * doubt(FaultTuning.RARE_STEP_SLABS, (double) slabs), FaultTuning.MILD_SHARE * size);
        return Math.max(limit * doubt(FaultTuning.YOUNG_SERIES_SLABS, age), mild);
    }

    /** Returns a factor that is 2 at this age, and soon falls to 1 after it. */
    static float doubt(double doubledAt, double age) {
        double ratio = doubledAt / Math.max(1, age);
        return (float) (1 + ratio * ratio);
    }

    /** Returns the higher of two limits. Where tails are heavy, the second is raised by this factor and by more. */
    private float limit(float byScale, float byFarReach, float heaviness, float factor) {
        return larger(ofNoise * byScale, (ofNoise + heaviness * (factor * ofTails - ofNoise)) * byFarReach);
    }

    /**
     * Returns 0 for the far reach that Gaussian noise has, and 1 for one that is a whole standard deviation further.
     */
    private static float heaviness(float farZ) {
        return Math.max(0, Math.min(1, farZ - FaultTuning.FAR_OF_NOISE));
    }

    /** A series that has gone far one way may go some of that distance the other way. */
    private static float far(Envelope envelope, int k, boolean rise) {
        return Math.max(envelope.far(k, rise), MemoryTuning.OTHER_SIDE_SHARE * envelope.far(k, !rise));
    }

    /** Returns the larger of two figures, of which the second may be NaN. */
    private static float larger(float known, float other) {
        return other > known ? other : known;
    }
}

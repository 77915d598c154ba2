package dev.slabwatch.model.internal.memory;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.algebra.Tails;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.ColumnQuantiles.Rank;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Sampling;
import dev.slabwatch.model.internal.vector.VectorEnvelopes;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How far one measure goes in each series, upwards and downwards apart. It keeps the measure's {@link BlockMaxima}, and
 * gives two figures from them.
 *
 * <ul>
 *   <li>The <em>reach</em> is what the measure reaches by habit, which is about once in some hundreds of slabs.
 *   <li>The <em>far</em> reach is what it has reached in three blocks, or in two while the stream is young. So one or
 *       two wild readings change neither figure.
 * </ul>
 *
 * <p>Both are NaN for a series that has no finished block.
 */
public final class Envelope {
    /** By the rate at which noise passes them. There is one for each number and length of blocks, which all envelopes share. */
    private static final Map<Double, Float> REACHES_OF_NOISE = new ConcurrentHashMap<>();

    private final BlockMaxima rises;
    private final BlockMaxima drops;
    private Side up;
    private Side down;

    /** The reach of standard normal noise, over as many blocks as there are. */
    private float reachOfNoise;

    /** These three are null until they are asked for, which few envelopes ever are. */
    private float @Nullable [] eitherReach;

    private float @Nullable [] eitherFar;
    private float @Nullable [] sizeScale;

    /** The series that have joined since the blocks became long, and have fewer than two of them. */
    private int[] late = new int[0];

    /** What is saved of an envelope. The reaches follow from it. */
    public record State(BlockMaxima.State rises, BlockMaxima.State drops) {}

    @SuppressWarnings("ArrayRecordComponent")
    private record Side(float[] reach, float[] far) {}

    Envelope(int series) {
        this(new State(BlockMaxima.State.empty(series), BlockMaxima.State.empty(series)));
    }

    Envelope(State state) {
        rises = new BlockMaxima(MemoryTuning.ENVELOPE, state.rises());
        drops = new BlockMaxima(MemoryTuning.ENVELOPE, state.drops());
        summarise();
    }

    /** Returns each series' far reach in whichever direction that is further, or 0 if it has none yet. */
    public float[] eitherFar() {
        if (eitherFar == null) {
            eitherFar = further(up.far(), down.far());
        }
        return eitherFar;
    }

    /**
     * Returns floors for errors of this σ. It is far more exact than a reach from a few blocks, so it stands wherever
     * the two agree. Where it is well above the reach, as after a long incident, only this share of it does.
     */
    float[] floors(float[] sigma, float share) {
        float[] floors = new float[sigma.length];
        float[] reach = eitherReach();
        float agreed = reachOfNoise * MemoryTuning.AGREED_SHARE;
        for (int k = 0; k < floors.length; k++) {
            floors[k] = reach[k] > agreed * sigma[k] ? sigma[k] : share * sigma[k];
        }
        return floors;
    }

    /** Returns each series' habitual reach in whichever direction that is further, or 0 if it has none yet. */
    float[] eitherReach() {
        if (eitherReach == null) {
            eitherReach = further(up.reach(), down.reach());
        }
        return eitherReach;
    }

    /**
     * Returns the standard deviation of the Gaussian noise that would have the habitual reach of each series'
     * absolute value. It is far above either direction's {@link #scale} if the series spends some whole blocks above
     * zero and others below.
     */
    float[] sizeScale() {
        if (sizeScale == null) {
            float[] reach = rises.quantilesWith(drops, new Rank(habitShare(rises), MemoryTuning.DISCOUNTED_BLOCKS));
            sizeScale = new float[reach.length];
            Rows.extend(sizeScale, 1 / reachOfNoise, reach);
        }
        return sizeScale;
    }

    /** Returns the habitual reach of a rise, or else of a drop. A drop's is that of the measure's negative. */
    public float reach(int k, boolean rise) {
        return (rise ? up : down).reach()[k];
    }

    /** Returns the far reach of a rise, or else of a drop. */
    public float far(int k, boolean rise) {
        return (rise ? up : down).far()[k];
    }

    /**
     * Returns the standard deviation of the Gaussian noise that would have series k's reach in this direction, and at
     * least {@code least}. A series that goes far one way may also go some of that distance the other way.
     */
    public float scale(int k, boolean rise, float least) {
        float own = Math.max(reach(k, rise), MemoryTuning.OTHER_SIDE_SHARE * reach(k, !rise)) * (1 / reachOfNoise);
        return own > least ? own : least;
    }

    /** Returns each error over its {@link #scale}, which is at least {@code share} times its σ. */
    float[] standardise(float[] errors, float[] sigma, float share) {
        float[] z = new float[errors.length];
        int done = VECTOR
                ? VectorEnvelopes.standardise(
                        errors,
                        up.reach(),
                        down.reach(),
                        MemoryTuning.OTHER_SIDE_SHARE,
                        1 / reachOfNoise,
                        sigma,
                        share,
                        Baseline.LARGEST,
                        z)
                : 0;
        for (int k = done; k < z.length; k++) {
            z[k] = Rows.clip(errors[k] / scale(k, errors[k] > 0, share * sigma[k]), Baseline.LARGEST);
        }
        return z;
    }

    /** Returns how far each value lies beyond the far reach, which is 0 for a value within it. */
    float[] excess(float[] values) {
        float[] highs = up.far();
        float[] negatedLows = down.far();
        float[] excess = new float[values.length];
        for (int k = 0; k < excess.length; k++) {
            excess[k] = Math.max(values[k] - highs[k], 0) + Math.min(values[k] + negatedLows[k], 0);
        }
        return excess;
    }

    /** Returns the far reach as it was this many slabs ago, or NaN if the series is not that old. */
    public float earlierFar(int k, boolean rise, int slabs) {
        if (!isYoung(rises) && rises.blocks(k, MemoryTuning.SETTLED_BLOCKS) < MemoryTuning.SETTLED_BLOCKS) {
            return Float.NaN;
        }
        return (rise ? rises : drops).quantile(k, new Rank(1, MemoryTuning.DISCOUNTED_BLOCKS), slabs);
    }

    /** Returns the rise, or else the drop, that series k has had in two blocks, or NaN if it has fewer. */
    public float second(int k, boolean rise) {
        return (rise ? rises : drops).quantile(k, new Rank(1, 1), 0);
    }

    /** Returns the number of slabs that the finished blocks span. */
    public long slabs() {
        return (long) rises.blocks() * rises.length();
    }

    /** Returns series k's largest rise in any block, or else its largest drop. */
    float largest(int k, boolean rise) {
        return (rise ? rises : drops).largest(k);
    }

    /** Takes in one slab's measures. NaN is skipped. */
    void observe(float[] values) {
        rises.observe(values, 1);
        drops.observe(values, -1);
        widenLate();
    }

    /** Takes in one series' measure. */
    void observe(int k, float value) {
        rises.observe(k, value);
        drops.observe(k, -value);
        widenLate();
    }

    /** Forgets series k's rises of more than this, or its drops if it is negative. */
    void forget(int k, float beyond) {
        (beyond > 0 ? rises : drops).forget(k, Math.abs(beyond), Float.POSITIVE_INFINITY, 0);
        summarise();
    }

    /** Forgets series k's rises and drops of up to this size, except in the blocks that lie within the latest so many slabs. */
    void forgetWithin(int k, float size, int slabs) {
        rises.forget(k, Float.NEGATIVE_INFINITY, size, slabs);
        drops.forget(k, Float.NEGATIVE_INFINITY, size, slabs);
        summarise();
    }

    /** Counts one slab towards the open block. */
    void advance() {
        drops.advance();
        if (rises.advance()) {
            summarise();
        }
    }

    /** Works out the figures that follow from the finished blocks. */
    private void summarise() {
        up = summary(rises);
        down = summary(drops);
        reachOfNoise = reachOfNoise();
        eitherReach = null;
        eitherFar = null;
        sizeScale = null;
        findLate();
    }

    /**
     * Gives a series that joins an old stream a reach at once, which it would otherwise wait hundreds of slabs for. At
     * first both its figures are the furthest that it has gone, and from its second block on the second furthest.
     */
    private void findLate() {
        int enough = Math.min(rises.blocks(), MemoryTuning.SETTLED_BLOCKS);
        int[] unsettled = Sampling.where(isYoung(rises) ? 0 : up.far().length, k -> rises.blocks(k, enough) < enough);
        late = IntStream.of(unsettled).filter(k -> rises.blocks(k, 2) < 2).toArray();
        for (int k : unsettled) {
            Rank furthest = new Rank(1, rises.blocks(k, 2) / 2);
            widen(k, rises.quantile(k, furthest, 0), drops.quantile(k, furthest, 0));
        }
        widenLate();
    }

    private void widenLate() {
        for (int k : late) {
            widen(k, rises.open(k), drops.open(k));
        }
    }

    private void widen(int k, float rise, float drop) {
        if (rise > Float.NEGATIVE_INFINITY) {
            up.far()[k] = up.far()[k] > rise ? up.far()[k] : rise;
            down.far()[k] = down.far()[k] > drop ? down.far()[k] : drop;
            up.reach()[k] = up.far()[k];
            down.reach()[k] = down.far()[k];
            eitherReach = null;
            eitherFar = null;
        }
    }

    private static float[] further(float[] rises, float[] drops) {
        float[] reach = new float[rises.length];
        Rows.extend(reach, 1, rises);
        Rows.extend(reach, 1, drops);
        return reach;
    }

    Envelope mapped(CellMapping mapping) {
        return new Envelope(new State(rises.mapped(mapping), drops.mapped(mapping)));
    }

    long bytes() {
        return 200 + rises.bytes() + drops.bytes() + 4L * Float.BYTES * up.reach().length;
    }

    State state() {
        return new State(rises.state(), drops.state());
    }

    private static Side summary(BlockMaxima maxima) {
        float[][] figures = maxima.quantiles(
                new Rank(habitShare(maxima), MemoryTuning.DISCOUNTED_BLOCKS),
                new Rank(1, isYoung(maxima) ? 1 : MemoryTuning.DISCOUNTED_BLOCKS));
        return new Side(figures[0], figures[1]);
    }

    private float reachOfNoise() {
        int discounted = MemoryTuning.DISCOUNTED_BLOCKS;
        double highest = 1 - (discounted + 1.0) / (Math.max(rises.blocks(), discounted + 2) + 1);
        return REACHES_OF_NOISE.computeIfAbsent(
                rises.ratePerSlab(Math.min(habitShare(rises), highest)), rate -> (float) Tails.normalQuantile(rate));
    }

    private static boolean isYoung(BlockMaxima maxima) {
        return maxima.length() < MemoryTuning.YOUNG_BLOCK_SLABS;
    }

    /** Returns the share of the blocks that stay below the habitual reach. */
    private static double habitShare(BlockMaxima maxima) {
        return Math.max(MemoryTuning.REACH_QUANTILE, maxima.shareOfBlocks(1 / MemoryTuning.HABIT_SLABS));
    }
}

package dev.slabwatch.model.internal.score;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.algebra.Tails;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.vector.VectorHabits;

/**
 * How far one kind of error usually goes in each cell, upwards and downwards. It turns errors into z.
 *
 * <p>A cell's <em>reach</em> is a quantile of its {@link BlockMaxima}, divided by the same quantile for standard normal
 * noise. For Gaussian errors it equals σ. For a cell that bursts now and then, it is large enough to make those bursts
 * ordinary.
 */
public final class Habit {
    private static final VectorHabits.Tuning TUNING = new VectorHabits.Tuning(
            ScoreTuning.REACH_DOUBT, ScoreTuning.LEAST_SIGMA_SHARE, 1 / ScoreTuning.SIGMA_FADE_SLABS, Baseline.LARGEST);

    private final BlockMaxima rises;
    private final BlockMaxima drops;
    private Reach reach;

    /** What is saved of a habit. The reach follows from it. */
    public record State(BlockMaxima.State rises, BlockMaxima.State drops) {}

    @SuppressWarnings("ArrayRecordComponent")
    private record Reach(float[] up, float[] down) {}

    Habit(int cells) {
        this(new BlockMaxima(ScoreTuning.CELL_MEMORY, cells), new BlockMaxima(ScoreTuning.CELL_MEMORY, cells));
    }

    Habit(State state) {
        this(
                new BlockMaxima(ScoreTuning.CELL_MEMORY, state.rises()),
                new BlockMaxima(ScoreTuning.CELL_MEMORY, state.drops()));
    }

    private Habit(BlockMaxima rises, BlockMaxima drops) {
        this.rises = rises;
        this.drops = drops;
        this.reach = reach(rises, drops);
    }

    /**
     * Returns each error over its cell's scale in that direction. The scale is the reach, raised to σ if that is only a
     * little higher. It is at least a given share of the floor, and at least a share of σ that fades as more values are
     * seen.
     */
    float[] standardise(float[] errors, float[] sigma, float[] seen, float[] floors, float floorShare) {
        float[] z = new float[errors.length];
        int done = VECTOR
                ? VectorHabits.standardise(errors, reach.up(), reach.down(), sigma, seen, floors, floorShare, TUNING, z)
                : 0;
        for (int k = done; k < z.length; k++) {
            z[k] = Rows.clip(
                    errors[k] / scale(k, errors[k] > 0, sigma[k], seen[k], floorShare * floors[k]), TUNING.limit());
        }
        return z;
    }

    /** Returns what {@link #standardise} divides an error of cell k by, if it is a rise or else a drop. */
    float scale(int k, boolean rise, float sigma, float seen, float floor) {
        float own = rise ? reach.up()[k] : reach.down()[k];
        float share = Math.max(TUNING.leastShare(), Math.min(1, 1 + TUNING.leastShare() - seen * TUNING.fade()));
        return Math.max(Math.max(own, Math.min(sigma, TUNING.doubt() * own)), Math.max(floor, share * sigma));
    }

    /**
     * Takes in one slab's errors. Only an ordinary slab counts towards a block's length, so an incident of any length
     * raises just one block.
     */
    void learn(float[] errors, boolean ordinary) {
        rises.observe(errors, 1);
        drops.observe(errors, -1);
        if (ordinary) {
            boolean closed = rises.advance();
            drops.advance();
            reach = closed ? reach(rises, drops) : reach;
        }
    }

    /** Returns cell k's reach in the direction in which that is larger. */
    float reach(int k) {
        return Math.max(reach.up()[k], reach.down()[k]);
    }

    Habit mapped(CellMapping mapping) {
        return new Habit(rises.mapped(mapping), drops.mapped(mapping));
    }

    /** Returns the largest error, either way, that each cell has had in two blocks, or NaN if it has too few blocks. */
    float[] farthest() {
        float[] farthest = rises.secondLargest(ScoreTuning.LEAST_BLOCKS);
        Rows.extend(farthest, drops.secondLargest(ScoreTuning.LEAST_BLOCKS));
        return farthest;
    }

    long bytes() {
        return rises.bytes() + drops.bytes() + 2L * Float.BYTES * reach.up().length;
    }

    State state() {
        return new State(rises.state(), drops.state());
    }

    private static Reach reach(BlockMaxima rises, BlockMaxima drops) {
        BlockMaxima.Summary ofRises = rises.summary(ScoreTuning.REACH_QUANTILE, ScoreTuning.LEAST_BLOCKS);
        BlockMaxima.Summary ofDrops = drops.summary(ScoreTuning.REACH_QUANTILE, ScoreTuning.LEAST_BLOCKS);
        float[] up = ofRises.quantile();
        float[] down = ofDrops.quantile();

        // The second largest maximum is used, so that one absurd value does not blind its cell.
        float[] highest = ofRises.secondLargest();
        float[] lowest = ofDrops.secondLargest();
        float ofNoise = (float) Tails.normalQuantile(rises.ratePerSlab(ScoreTuning.REACH_QUANTILE));
        for (int k = 0; k < up.length; k++) {
            float floor = ScoreTuning.LEAST_SHARE_OF_FARTHEST * Math.max(highest[k], lowest[k]);
            up[k] = Math.max(up[k], floor) / ofNoise;
            down[k] = Math.max(down[k], floor) / ofNoise;
        }
        // A cell with too few blocks has NaN by now, and gets no reach.
        Rows.zeroMissing(up);
        Rows.zeroMissing(down);
        return new Reach(up, down);
    }
}

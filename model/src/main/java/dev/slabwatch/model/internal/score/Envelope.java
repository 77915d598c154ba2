package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.CellModel;
import java.util.Arrays;

/**
 * The highest and the lowest that some figure of each cell has been, in each of the latest blocks of slabs. Figures
 * come as deviations, and are kept relative to a fixed anchor, since every refit moves the centres.
 */
public final class Envelope {
    private final BlockMaxima highs;
    private final BlockMaxima lows;
    private final double[] anchors;

    /** How far each cell's present centre is above its anchor, as a deviation. */
    private final float[] offsets;

    /**
     * What is saved of an envelope.
     *
     * @param anchors each cell's centre when its memory began, or NaN if it has not begun
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record State(BlockMaxima.State highs, BlockMaxima.State lows, double[] anchors, float[] offsets) {
        static State empty(int cells) {
            double[] anchors = new double[cells];
            float[] offsets = new float[cells];
            Arrays.fill(anchors, Double.NaN);
            Arrays.fill(offsets, Float.NaN);
            return new State(BlockMaxima.State.empty(cells), BlockMaxima.State.empty(cells), anchors, offsets);
        }
    }

    Envelope(BlockMaxima.Limits limits, State state) {
        this.highs = new BlockMaxima(limits, state.highs());
        this.lows = new BlockMaxima(limits, state.lows());
        this.anchors = state.anchors();
        this.offsets = state.offsets();
    }

    /** Returns the block maxima of the figures. */
    BlockMaxima highs() {
        return highs;
    }

    /** Returns the block maxima of the figures' negatives. */
    BlockMaxima lows() {
        return lows;
    }

    /** Returns deviations from the centres as distances from the anchors. */
    float[] anchored(float[] deviations) {
        float[] anchored = deviations.clone();
        Rows.add(anchored, 1, offsets);
        return anchored;
    }

    /** Returns the deviation from its centre of a cell that is this far from its anchor. */
    float deviation(int k, float anchored) {
        return anchored - offsets[k];
    }

    /**
     * Takes in one slab's anchored figures, and says whether a block closed. Only an ordinary slab counts towards its
     * length.
     */
    boolean learn(float[] anchored, boolean ordinary) {
        highs.observe(anchored, 1);
        lows.observe(anchored, -1);
        if (!ordinary) {
            return false;
        }
        lows.advance();
        return highs.advance();
    }

    /** Follows a fit. A cell's memory begins when the model first judges it. */
    void follow(CellModel model) {
        for (int k = 0; k < anchors.length; k++) {
            double centre = model.baseline().centre()[k];
            anchors[k] = Double.isNaN(anchors[k]) && !Float.isNaN(model.innovationSigma()[k]) ? centre : anchors[k];
            offsets[k] =
                    Rows.clip((float) ((centre - anchors[k]) * model.baseline().gain()), Baseline.LARGEST);
        }
    }

    /** Returns this envelope on a new grid, where a new cell has no memory. */
    State mapped(CellMapping mapping) {
        return new State(
                highs.mapped(mapping).state(),
                lows.mapped(mapping).state(),
                mapping.over(anchors),
                mapping.over(offsets, Float.NaN));
    }

    long bytes() {
        return highs.bytes() + lows.bytes() + 12L * anchors.length;
    }

    State state() {
        return new State(highs.state(), lows.state(), anchors, offsets);
    }
}

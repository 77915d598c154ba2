package dev.slabwatch.model.internal.memory;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.vector.VectorMeans;
import java.util.function.IntFunction;

/**
 * Predicts each series from its own past, by three running means of its deviations: a fast one, the level, and a slow
 * one. The level also has a slope, so that it keeps up with steady growth. The forecast measures each series' noise
 * too.
 */
public final class Forecast {
    private final float[] fast;
    private final float[] level;
    private final float[] slow;
    private final float[] slope;

    /** The standard deviation of the fast mean's errors, measured so robustly that bursts hardly raise it. */
    private final float[] noise;

    /** The weight, in slabs, of what is known so far. It is 0 for a series that has had no value. */
    private final float[] age;

    Forecast(Ledger ledger) {
        fast = ledger.row("fast");
        level = ledger.row("level");
        slow = ledger.row("slow");
        slope = ledger.row("slope");
        noise = ledger.row("noise");
        age = ledger.row("age");
    }

    /** Returns each series' level. The caller must not change the array. */
    public float[] level() {
        return level;
    }

    float[] fast() {
        return fast;
    }

    float[] slow() {
        return slow;
    }

    float[] noise() {
        return noise;
    }

    /** Gives each series that has no past yet this noise to start from. NaN leaves it waiting. */
    void start(float[] sigma) {
        for (int k = 0; k < age.length; k++) {
            if (age[k] == 0 && sigma[k] > 0) {
                age[k] = MemoryTuning.FIRST_AGE;
                noise[k] = sigma[k];
                accept(k, 0, 0, 0);
            }
        }
    }

    /**
     * Moves the means towards a slab. Errors are winsorised, so that a spike drags nothing along.
     *
     * @param errors the errors of the level as they are, with NaN for a series that is to stand still
     * @param usual each series' mean noise, with its floor
     * @param sigma each series' present noise
     * @param steps the size of the lasting steps that each series takes by habit
     * @param ordinary whether the slab may change the noise and the slow mean too
     */
    void learn(float[] errors, float[] usual, float[] sigma, float[] steps, boolean ordinary) {
        float share = ordinary ? 1 : 0;
        float[] fastErrors = grow(errors, sigma);
        Rows.count(age, fastErrors, MemoryTuning.SLOW_SLABS);
        followNoise(fastErrors, usual, sigma, share);
        followFast(fastErrors, sigma, steps);
        followLevel(fastErrors, share);
    }

    /** Adds a slab's growth to the level and the fast mean, and returns the errors that the fast mean had before. */
    private float[] grow(float[] errors, float[] sigma) {
        float[] fastErrors = new float[age.length];
        float least = MemoryTuning.LEAST_HELD_SLOPE;
        for (int k = VECTOR ? VectorMeans.grow(errors, sigma, least, slope, level, fast, fastErrors) : 0;
                k < age.length;
                k++) {
            fastErrors[k] = errors[k] + level[k] - fast[k];
            // A slope that may be chance would take the level of a series that stands still anywhere in the end.
            float growth = Float.isNaN(fastErrors[k]) && Math.abs(slope[k]) < least * sigma[k] ? 0 : slope[k];
            level[k] += growth;
            fast[k] += growth;
        }
        return fastErrors;
    }

    private void followNoise(float[] errors, float[] usual, float[] sigma, float share) {
        float most = 2 * Sigmas.CLIP;
        float perSize = MemoryTuning.SIGMA_PER_MEAN_SIZE;
        float memory = MemoryTuning.NOISE_SLABS;
        int done = VECTOR ? VectorMeans.followNoise(errors, usual, sigma, most, perSize, share, age, memory, noise) : 0;
        for (int k = done; k < age.length; k++) {
            if (!Float.isNaN(errors[k])) {
                float size = perSize * Math.min(Math.abs(errors[k]), most * sigma[k]) * usual[k] / sigma[k];
                noise[k] += share * (size - noise[k]) / Math.min(age[k], memory);
            }
        }
    }

    private void followFast(float[] errors, float[] sigma, float[] steps) {
        float most = Sigmas.CLIP;
        float memory = MemoryTuning.FAST_SLABS;
        for (int k = VECTOR ? VectorMeans.followFast(errors, sigma, most, steps, memory, fast) : 0;
                k < age.length;
                k++) {
            if (!Float.isNaN(errors[k])) {
                fast[k] += Rows.clip(errors[k], Math.max(most * sigma[k], steps[k])) / memory;
            }
        }
    }

    /** Moves the level towards the fast mean, and the slope and the slow mean after it. */
    private void followLevel(float[] errors, float share) {
        float memory = MemoryTuning.LEVEL_SLABS;

        float slopeMemory = MemoryTuning.NOISE_SLABS;
        int done =
                VECTOR ? VectorMeans.followLevel(errors, fast, age, memory, slopeMemory, share, level, slope, slow) : 0;
        for (int k = done; k < age.length; k++) {
            if (!Float.isNaN(errors[k])) {
                float move = (fast[k] - level[k]) / memory;
                level[k] += move;
                slope[k] += move / Math.min(age[k], slopeMemory);
                slow[k] += share * (level[k] - slow[k]) / age[k];
            }
        }
    }

    /** Returns the number of slabs for which series k has been known, up to the memory of its slow mean. */
    public float age(int k) {
        return age[k];
    }

    /** Returns about what series k's level was before it followed its fast mean for the last two slabs. */
    public float earlierLevel(int k) {
        return level[k] - (MemoryTuning.LASTING_SLABS - 1) * (fast[k] - level[k]) / MemoryTuning.LEVEL_SLABS;
    }

    /** Sets series k's fast mean and level to this deviation. */
    void hold(int k, float deviation) {
        fast[k] = deviation;
        level[k] = deviation;
    }

    /** Starts series k again from its latest deviation, its usual one for the slow mean, and its growth per slab. */
    void accept(int k, float latest, float usual, float growth) {
        hold(k, latest);
        slow[k] = usual;
        slope[k] = growth;
    }

    /** Moves each mean by what a function gives for the number of slabs that it spans. */
    void shift(IntFunction<float[]> moves) {
        Rows.add(fast, 1, moves.apply((int) MemoryTuning.FAST_SLABS));
        Rows.add(level, 1, moves.apply((int) MemoryTuning.LEVEL_SLABS));
        Rows.add(slow, 1, moves.apply(MemoryTuning.SLOW_SLABS));
    }
}

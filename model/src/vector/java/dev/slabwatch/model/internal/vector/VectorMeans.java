package dev.slabwatch.model.internal.vector;

import static dev.slabwatch.model.internal.vector.Floats.LANES;
import static dev.slabwatch.model.internal.vector.Floats.S;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.NE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;

/**
 * The twins of the loops that move each cell's running means. Each does the whole vectors, and returns the first cell
 * left undone. A cell whose error is NaN keeps its means.
 */
public final class VectorMeans {

    private VectorMeans() {}

    /** {@code Forecast.grow}. */
    public static int grow(
            float[] errors, float[] sigma, float leastHeld, float[] slope, float[] level, float[] fast, float[] out) {
        int end = out.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector levels = fromArray(S, level, k);
            FloatVector means = fromArray(S, fast, k);
            FloatVector slopes = fromArray(S, slope, k);
            FloatVector error = fromArray(S, errors, k).add(levels).sub(means);
            VectorMask<Float> slight = slopes.abs().lt(fromArray(S, sigma, k).mul(leastHeld));
            FloatVector growth = slopes.blend(0f, error.compare(NE, error).and(slight));
            levels.add(growth).intoArray(level, k);
            means.add(growth).intoArray(fast, k);
            error.intoArray(out, k);
        }
        return end;
    }

    /** {@code Rows.count}. */
    public static int count(float[] counts, float[] row, float most) {
        int end = counts.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector value = fromArray(S, row, k);
            FloatVector count = fromArray(S, counts, k);
            count.add(1f).min(most).blend(count, value.compare(NE, value)).intoArray(counts, k);
        }
        return end;
    }

    /** {@code Forecast.followNoise}. */
    public static int followNoise(
            float[] errors,
            float[] usual,
            float[] sigma,
            float mostSigmas,
            float perSize,
            float share,
            float[] age,
            float memory,
            float[] noise) {
        int end = noise.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector error = fromArray(S, errors, k);
            FloatVector present = fromArray(S, sigma, k);
            FloatVector old = fromArray(S, noise, k);
            FloatVector size = error.abs()
                    .min(present.mul(mostSigmas))
                    .mul(perSize)
                    .mul(fromArray(S, usual, k))
                    .div(present);
            old.add(size.sub(old).mul(share).div(fromArray(S, age, k).min(memory)))
                    .blend(old, error.compare(NE, error))
                    .intoArray(noise, k);
        }
        return end;
    }

    /** {@code Forecast.followFast}. */
    public static int followFast(
            float[] errors, float[] sigma, float sigmas, float[] steps, float memory, float[] fast) {
        int end = fast.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector error = fromArray(S, errors, k);
            FloatVector limit = fromArray(S, sigma, k).mul(sigmas).max(fromArray(S, steps, k));
            FloatVector clipped =
                    error.blend(limit.neg(), error.lt(limit.neg())).blend(limit, error.compare(GT, limit));
            FloatVector old = fromArray(S, fast, k);
            old.add(clipped.div(memory)).blend(old, error.compare(NE, error)).intoArray(fast, k);
        }
        return end;
    }

    /** {@code Forecast.followLevel}. */
    public static int followLevel(
            float[] errors,
            float[] fast,
            float[] age,
            float levelMemory,
            float slopeMemory,
            float share,
            float[] level,
            float[] slope,
            float[] slow) {
        int end = level.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector error = fromArray(S, errors, k);
            VectorMask<Float> still = error.compare(NE, error);
            FloatVector ages = fromArray(S, age, k);
            FloatVector levels = fromArray(S, level, k);
            FloatVector slopes = fromArray(S, slope, k);
            FloatVector means = fromArray(S, slow, k);
            FloatVector move = fromArray(S, fast, k).sub(levels).div(levelMemory);
            FloatVector moved = levels.add(move);
            moved.blend(levels, still).intoArray(level, k);
            slopes.add(move.div(ages.min(slopeMemory))).blend(slopes, still).intoArray(slope, k);
            means.add(moved.sub(means).mul(share).div(ages)).blend(means, still).intoArray(slow, k);
        }
        return end;
    }

    /** {@code NoiseLaw.learn}. */
    public static int regress(
            float[] levels,
            float[] errors,
            float[] sigma,
            float mostSigmas,
            float[] seen,
            float[] meanLevel,
            float[] meanSize,
            float[] variance,
            float[] covariance) {
        int end = errors.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector error = fromArray(S, errors, k);
            VectorMask<Float> still = error.compare(NE, error);
            FloatVector rate = FloatVector.broadcast(S, 1f).div(fromArray(S, seen, k));
            FloatVector kept = rate.neg().add(1f);
            FloatVector oldLevel = fromArray(S, meanLevel, k);
            FloatVector oldSize = fromArray(S, meanSize, k);
            FloatVector oldVariance = fromArray(S, variance, k);
            FloatVector oldCovariance = fromArray(S, covariance, k);
            FloatVector level = fromArray(S, levels, k).sub(oldLevel);
            FloatVector size =
                    error.abs().min(fromArray(S, sigma, k).mul(mostSigmas)).sub(oldSize);
            FloatVector move = rate.mul(level);
            oldLevel.add(move).blend(oldLevel, still).intoArray(meanLevel, k);
            oldSize.add(rate.mul(size)).blend(oldSize, still).intoArray(meanSize, k);
            kept.mul(oldVariance.add(move.mul(level))).blend(oldVariance, still).intoArray(variance, k);
            kept.mul(oldCovariance.add(move.mul(size)))
                    .blend(oldCovariance, still)
                    .intoArray(covariance, k);
        }
        return end;
    }

    /** {@code Variation.changes}. */
    public static int changes(float[] positions, float[] last, float[] runs, float[] changes) {
        int end = changes.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector change = fromArray(S, positions, k).sub(fromArray(S, last, k));
            change.blend(change.mul(0f), fromArray(S, runs, k).compare(GT, 0f)).intoArray(changes, k);
        }
        return end;
    }

    /** {@code Variation.followChanges}. */
    public static int followChanges(
            float[] changes,
            float[] learned,
            float[] sigma,
            float mostUsuals,
            float recentRate,
            float usualRate,
            float[] recent,
            float[] usual) {
        int end = usual.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector usuals = fromArray(S, usual, k);
            FloatVector recents = fromArray(S, recent, k);
            FloatVector counted = fromArray(S, learned, k);
            FloatVector size =
                    fromArray(S, changes, k).abs().min(usuals.mul(mostUsuals).max(fromArray(S, sigma, k)));
            recents.blend(size.sub(recents).mul(recentRate).add(recents), size.compare(GT, 0f))
                    .intoArray(recent, k);
            size.sub(usuals)
                    .mul(usualRate)
                    .add(usuals)
                    .blend(usuals, counted.compare(NE, counted))
                    .intoArray(usual, k);
        }
        return end;
    }

    /** {@code Variation.followSpells}. */
    public static int followSpells(
            float[] learned,
            float[] recent,
            float[] usual,
            float livelyShare,
            float kept,
            float[] spell,
            float[] calmest) {
        int end = usual.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector counted = fromArray(S, learned, k);
            VectorMask<Float> still = counted.compare(NE, counted);
            FloatVector usuals = fromArray(S, usual, k);
            FloatVector recents = fromArray(S, recent, k);
            FloatVector spells = fromArray(S, spell, k);
            FloatVector old = fromArray(S, calmest, k);
            VectorMask<Float> over = recents.compare(GT, usuals.mul(livelyShare));
            old.mul(kept)
                    .max(FloatVector.zero(S).blend(spells, over))
                    .blend(old, still)
                    .intoArray(calmest, k);
            spells.max(usuals.div(recents)).blend(0f, over).blend(spells, still).intoArray(spell, k);
        }
        return end;
    }
}

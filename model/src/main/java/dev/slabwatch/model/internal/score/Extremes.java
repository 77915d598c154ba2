package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.baseline.CellMapping;
import java.util.Arrays;

/**
 * The two furthest levels, in one direction, that each cell has switched to. The second is its edge, so that one
 * incident does not move that. Levels are multiplied by the direction's sign, and are negative infinity until there are
 * any.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Extremes(float[] first, float[] second) {
    static Extremes none(int cells) {
        float[] unknown = new float[cells];
        Arrays.fill(unknown, Float.NEGATIVE_INFINITY);
        return new Extremes(unknown, unknown.clone());
    }

    /** Returns how far a level is beyond cell k's edge, or 0 if that is not known yet. */
    float excess(int k, float level) {
        return Float.isInfinite(second[k]) ? 0 : level - second[k];
    }

    /** Takes in a level, after both extremes have sunk by {@code fade}. */
    void learn(int k, float level, float fade) {
        second[k] = Math.max(second[k] - fade, Math.min(first[k] - fade, level));
        first[k] = Math.max(first[k] - fade, level);
    }

    void forget(int k) {
        first[k] = Float.NEGATIVE_INFINITY;
        second[k] = Float.NEGATIVE_INFINITY;
    }

    Extremes mapped(CellMapping mapping) {
        return new Extremes(
                mapping.over(first, Float.NEGATIVE_INFINITY), mapping.over(second, Float.NEGATIVE_INFINITY));
    }
}

package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Entry.Content;
import dev.slabwatch.model.internal.stream.Plan;
import dev.slabwatch.model.settings.DetectorSettings.Transform;
import java.util.List;

/**
 * The scale on which a stream is modelled. Each transform keeps 0 at 0 and is mirrored for negative values.
 *
 * @param transform never {@code AUTO}
 * @param whole whether the values are whole numbers, so that nothing finer than one unit can be told
 */
record Scale(Transform transform, boolean whole) {
    /** Anscombe's offset, which makes a Poisson count's square root equally noisy at all but the lowest means. */
    static final double OFFSET = 0.375;

    static final double ROOT_OFFSET = Math.sqrt(OFFSET);

    /** Decides by most of the window's slabs that are not all zero, so that some garbage in it changes nothing. */
    static Scale of(Plan plan, List<Entry> window) {
        int counts = count(window, Content.COUNTS);
        int integers = counts + count(window, Content.INTEGERS);
        double most = 0.7 * (integers + count(window, Content.REALS));
        Transform auto = plan.poisson() || (!plan.frames() && counts >= most) ? Transform.SQRT : Transform.NONE;
        return new Scale(plan.transform() == Transform.AUTO ? auto : plan.transform(), integers >= most);
    }

    boolean isCounts() {
        return whole && transform == Transform.SQRT;
    }

    double apply(double value) {
        return switch (transform) {
            case SQRT -> Math.copySign(Math.sqrt(Math.abs(value) + OFFSET) - ROOT_OFFSET, value);
            case LOG -> Math.copySign(Math.log1p(Math.abs(value)), value);
            default -> value;
        };
    }

    double undo(double transformed) {
        if (transform == Transform.NONE && Double.isFinite(transformed)) {
            return transformed;
        }
        double size = Math.abs(transformed);
        double value = transform == Transform.SQRT
                ? size * (size + 2 * ROOT_OFFSET)
                : transform == Transform.LOG ? Math.expm1(size) : size;
        return Math.copySign(Double.isInfinite(value) ? Double.MAX_VALUE : value, transformed);
    }

    /** Returns the transform's slope where it gives {@code transformed}. */
    double slope(double transformed) {
        return switch (transform) {
            case SQRT -> 0.5 / (Math.abs(transformed) + ROOT_OFFSET);
            case LOG -> Math.exp(-Math.abs(transformed));
            default -> 1;
        };
    }

    private static int count(List<Entry> window, Content content) {
        int count = 0;
        for (Entry entry : window) {
            count += entry.content() == content ? 1 : 0;
        }
        return count;
    }
}

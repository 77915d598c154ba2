package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Values;
import java.util.BitSet;
import java.util.function.Predicate;

/**
 * The cells of a slab that the user wants nothing to see, as in a quiet window. They are read as if they were missing.
 *
 * @param cells tests a cell's positions
 */
public record Unseen(Predicate<int[]> cells) {
    public static final Unseen NONE = new Unseen(index -> false);
    public static final Unseen ALL = new Unseen(index -> true);

    public boolean isNone() {
        return equals(NONE);
    }

    public boolean isAll() {
        return equals(ALL);
    }

    /** Returns the cells that are either among these or among the others. */
    public Unseen or(Unseen other) {
        return isAll() || other.isNone() ? this : other.isAll() || isNone() ? other : new Unseen(cells.or(other.cells));
    }

    /** Returns the numbers of those that are on a grid. */
    public BitSet on(GridLayout layout) {
        BitSet found = new BitSet();
        for (int k = 0; !isNone() && k < layout.grid().size(); k++) {
            found.set(k, isAll() || cells.test(layout.index(k)));
        }
        return found;
    }

    /** Returns a grid's values with NaN in these cells. */
    static Cells hide(Cells values, BitSet cells) {
        if (cells.isEmpty()) {
            return values;
        }
        double[] kept = Values.listed(values).clone();
        cells.stream().forEach(k -> kept[k] = Double.NaN);
        return new Cells.Dense(kept);
    }
}

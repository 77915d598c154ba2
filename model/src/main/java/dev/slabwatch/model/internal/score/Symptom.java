package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.data.Finding;
import java.util.Optional;

/**
 * A sign of trouble that has a limit of its own, taken from the same cell's past, and needs no calibration.
 *
 * @param how absent for a value that is beyond the levels of a cell that switches
 * @param cell the cell on the grid, or {@link #WHOLE_SLAB}
 * @param strength how far it has gone, as a multiple of its limit
 * @param expected the value that would be ordinary, in the user's units; 0 for the whole slab
 */
public record Symptom(Optional<Finding.How> how, int cell, double strength, double expected) {
    public static final int WHOLE_SLAB = -1;

    /**
     * Returns the factor on one cell's limit among this many. In a large real slab, some cell is always off
     * for a while.
     */
    static float multiplicityFactor(int cells) {
        return (float) Math.max(1, Math.cbrt(cells / SymptomTuning.FEW_SYMPTOM_CELLS));
    }

    /** Says whether this is a drift or a stuck value, which a stream that often changes shows often too. */
    boolean isSlow() {
        return how.isPresent() && how.get() != Finding.How.MISSING;
    }

    Symptom weakenedBy(double factor) {
        return new Symptom(how, cell, strength / factor, expected);
    }
}

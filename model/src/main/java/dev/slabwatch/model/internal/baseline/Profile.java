package dev.slabwatch.model.internal.baseline;

import dev.slabwatch.model.internal.kernels.Rows;

/** Each cell's usual deviation at one phase of the cycle. */
public final class Profile {
    /** The profile of a stream with no cycle, which is 0 everywhere. */
    static final Profile FLAT = new Profile(new float[0]);

    private final float[] deviations;

    Profile(float[] deviations) {
        this.deviations = deviations;
    }

    public float at(int k) {
        return deviations.length == 0 ? 0 : deviations[k];
    }

    public void addTo(float[] row) {
        if (deviations.length > 0) {
            Rows.add(row, 1, deviations);
        }
    }

    public void subtractFrom(float[] row) {
        if (deviations.length > 0) {
            Rows.add(row, -1, deviations);
        }
    }
}

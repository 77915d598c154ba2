package dev.slabwatch.model.internal.algebra;

/**
 * The parts of the detector that a benchmark can switch off one at a time, to measure what each adds. It does so with
 * the system property {@code slabwatch.without}, which is not meant for users.
 */
public enum Mechanism {
    TENSOR_VIEW("The tensor view in the overall statistic"),
    FAST_VIEW("The fast view in the overall statistic"),
    MEAN_ERRORS("The running mean errors in the overall statistic"),
    PARTS("The statistics of single cells, rows, columns and the level"),
    OUTAGE("The statistic of a slab of zeros"),
    DISCOUNT("The discount on local statistics"),
    SPIKE_CHECK("The check for spikes"),
    STEP_CHECK("The check for steps"),
    TENSOR_CHECK("The check against the other cells"),
    RANGE_CHECK("The check of the range"),
    DRIFT_CHECK("The check for drift"),
    RUN_CHECK("The check for stuck and missing values"),
    CALM_CHECK("The check for calm"),
    ROW_TOTALS("The checks of row totals"),
    HOLDING("Holding faults"),
    EARLIER_NORMALS("Earlier normals"),
    NOISE_LAW("Noise that grows with the level"),
    ROUTINES("Routines"),
    BEATS("Peaks on a schedule"),
    CYCLES("Daily and weekly cycles"),
    OWN_CYCLES("Cells' own cycles"),
    COUNTERS("Reading counters as rates"),
    SLAB_WEIGHTS("Slab weights in the fit");

    private final String title;
    private final boolean on;

    Mechanism(String title) {
        this.title = title;
        this.on = !name().equals(System.getProperty("slabwatch.without"));
    }

    public String title() {
        return title;
    }

    public boolean isOn() {
        return on;
    }
}

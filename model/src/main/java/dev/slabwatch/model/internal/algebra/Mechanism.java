package dev.slabwatch.model.internal.algebra;

/**
 * A part of the detector that can be switched off to measure what it adds. The system property {@code
 * slabwatch.without} names the one that is off. It serves {@code benchmarks/run ablation}, and is not a setting.
 */
public enum Mechanism {
    TENSOR_VIEW("The tensor view");

    private static final String WITHOUT = System.getProperty("slabwatch.without", "");

    private final String title;

    Mechanism(String title) {
        this.title = title;
    }

    /** Returns what a table calls it. */
    public String title() {
        return title;
    }

    /** Says whether it is in use. The property is read once, so the answer never changes in one process. */
    public boolean isOn() {
        return !name().equals(WITHOUT);
    }
}

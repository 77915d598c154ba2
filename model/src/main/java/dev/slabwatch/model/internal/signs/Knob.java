package dev.slabwatch.model.internal.signs;

public final class Knob {
    private Knob() {}

    public static double of(String n, double d) {
        String v = System.getProperty(n);
        return v == null ? d : Double.parseDouble(v);
    }
}

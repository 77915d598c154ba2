package dev.slabwatch.model.internal.algebra;

/** Half-precision numbers (IEEE 754 binary16), which are exact to 0.05% and take two bytes. */
public final class HalfFloats {
    private static final float LARGEST = 65_504;

    /**
     * Multiplying by this moves a half's range of exponents to the bottom of a float's, after which the two differ only
     * by a shift.
     */
    private static final float REBIAS = 0x1p-112f;

    private static final int SHIFT = 13;

    private HalfFloats() {}

    /** Returns the bits of the nearest half. A value beyond the range gets the nearest end of it. */
    public static short of(double value) {
        int size = Float.floatToRawIntBits((float) Math.min(Math.abs(value), LARGEST) * REBIAS);
        return (short) ((value < 0 ? 0x8000 : 0) | ((size + (1 << (SHIFT - 1))) >> SHIFT));
    }

    public static float value(short bits) {
        return Float.intBitsToFloat(((bits & 0x8000) << Short.SIZE) | ((bits & 0x7fff) << SHIFT)) * (1 / REBIAS);
    }
}

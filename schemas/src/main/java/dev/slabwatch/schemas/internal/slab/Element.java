package dev.slabwatch.schemas.internal.slab;

import java.nio.ByteBuffer;

/** A type of packed number. */
enum Element {
    UINT8("u1"),
    INT8("i1"),
    UINT16("u2"),
    INT16("i2"),
    UINT32("u4"),
    INT32("i4"),
    UINT64("u8"),
    INT64("i8"),
    FLOAT16("f2"),
    FLOAT32("f4"),
    FLOAT64("f8");

    /** NumPy's name for it, which ends in its size. */
    final String code;

    final int size;

    Element(String code) {
        this.code = code;
        this.size = code.charAt(1) - '0';
    }

    /** Returns the smallest type that holds every value exactly. */
    static Element narrowest(double[] values) {
        boolean whole = true;
        boolean single = true;
        double least = 0;
        double most = 0;
        for (double value : values) {
            whole &= Double.compare(value, (int) value) == 0;
            single &= Double.compare(value, (float) value) == 0;
            least = Math.min(least, value);
            most = Math.max(most, value);
        }
        if (!whole) {
            return single ? FLOAT32 : FLOAT64;
        }
        if (least >= 0 && most <= 0xff) {
            return UINT8;
        }
        if (least >= Byte.MIN_VALUE && most <= Byte.MAX_VALUE) {
            return INT8;
        }
        if (least >= 0 && most <= 0xffff) {
            return UINT16;
        }
        return least >= Short.MIN_VALUE && most <= Short.MAX_VALUE ? INT16 : INT32;
    }

    /** Reads all that remains of {@code from}, in its byte order. */
    double[] read(ByteBuffer from) {
        double[] values = new double[from.remaining() / size];
        // The commonest types get loops of their own, with no switch in them.
        switch (this) {
            case FLOAT64 -> from.asDoubleBuffer().get(values);
            case FLOAT32 -> {
                float[] singles = new float[values.length];
                from.asFloatBuffer().get(singles);
                for (int n = 0; n < values.length; n++) {
                    values[n] = singles[n];
                }
            }
            case UINT8 -> {
                byte[] bytes = new byte[values.length];
                from.get(bytes);
                for (int n = 0; n < values.length; n++) {
                    values[n] = bytes[n] & 0xff;
                }
            }
            default -> {
                for (int n = 0; n < values.length; n++) {
                    values[n] = next(from);
                }
            }
        }
        return values;
    }

    /** Writes values for which {@link #narrowest} chose this type. */
    void write(double[] values, ByteBuffer to) {
        for (double value : values) {
            switch (this) {
                case UINT8, INT8 -> to.put((byte) (int) value);
                case UINT16, INT16 -> to.putShort((short) (int) value);
                case INT32 -> to.putInt((int) value);
                case FLOAT32 -> to.putFloat((float) value);
                case FLOAT64 -> to.putDouble(value);
                default -> throw new IllegalStateException(this + " is never written");
            }
        }
    }

    private double next(ByteBuffer from) {
        return switch (this) {
            case UINT8 -> from.get() & 0xff;
            case INT8 -> from.get();
            case UINT16 -> from.getShort() & 0xffff;
            case INT16 -> from.getShort();
            case UINT32 -> (double) Integer.toUnsignedLong(from.getInt());
            case INT32 -> from.getInt();
            case UINT64 -> unsigned(from.getLong());
            case INT64 -> (double) from.getLong();
            case FLOAT16 -> half(from.getShort());
            case FLOAT32 -> from.getFloat();
            case FLOAT64 -> from.getDouble();
        };
    }

    private static double unsigned(long bits) {
        return bits >= 0 ? (double) bits : 2.0 * (double) ((bits >>> 1) | (bits & 1));
    }

    /** IEEE 754 binary16: a sign, five bits of exponent and ten of fraction. */
    private static double half(short bits) {
        int exponent = (bits >> 10) & 0x1f;
        int fraction = bits & 0x3ff;
        double size = switch (exponent) {
            case 0 -> Math.scalb((double) fraction, -24);
            case 0x1f -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
            default -> Math.scalb((double) (0x400 + fraction), exponent - 25);
        };
        return bits < 0 ? -size : size;
    }
}

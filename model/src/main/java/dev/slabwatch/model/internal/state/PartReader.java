package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.data.Checkpoint;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Reads copies of a checkpoint's parts. It throws {@link IllegalArgumentException} for a part that is absent or of the
 * wrong size.
 */
final class PartReader {
    private final Map<String, Checkpoint.Part> parts;

    PartReader(Map<String, Checkpoint.Part> parts) {
        this.parts = parts;
    }

    boolean has(String name) {
        return parts.containsKey(name);
    }

    long[] longs(String name) {
        return part(name, Checkpoint.Longs.class).values().clone();
    }

    long[] longs(String name, int length) {
        long[] values = longs(name);
        require(name, values.length, length);
        return values;
    }

    int[] ints(String name) {
        return Arrays.stream(longs(name)).mapToInt(value -> (int) value).toArray();
    }

    double[] doubles(String name) {
        return part(name, Checkpoint.Doubles.class).values().clone();
    }

    double[] doubles(String name, int length) {
        double[] values = doubles(name);
        require(name, values.length, length);
        return values;
    }

    float[] floats(String name, int length) {
        float[] values = floats(name);
        require(name, values.length, length);
        return values;
    }

    byte[] bytes(String name, int length) {
        long[] packed = longs(name, (length + Long.BYTES - 1) / Long.BYTES);
        ByteBuffer bytes = ByteBuffer.allocate(packed.length * Long.BYTES);
        bytes.asLongBuffer().put(packed);
        return Arrays.copyOf(bytes.array(), length);
    }

    short[] shorts(String name, int length) {
        short[] values = new short[length];
        ByteBuffer.wrap(bytes(name, Short.BYTES * length)).asShortBuffer().get(values);
        return values;
    }

    List<String> texts(String name) {
        return part(name, Checkpoint.Texts.class).values();
    }

    float[] floats(String name) {
        return part(name, Checkpoint.Floats.class).values().clone();
    }

    float[][] rows(String name, int length) {
        float[][] rows = new float[(int) longs(name, 1)[0]][];
        Arrays.setAll(rows, n -> floats(name + "." + n, length));
        return rows;
    }

    float[][] table(String name, int length) {
        float[] values = part(name, Checkpoint.Floats.class).values();
        float[][] rows = new float[values.length / length][];
        require(name, values.length, rows.length * length);
        Arrays.setAll(rows, n -> Arrays.copyOfRange(values, n * length, (n + 1) * length));
        return rows;
    }

    double[][] matrix(String name) {
        long[] size = longs(name + ".size", 2);
        int columns = (int) size[1];
        double[] values = doubles(name, (int) (size[0] * columns));
        double[][] matrix = new double[(int) size[0]][];
        Arrays.setAll(matrix, row -> Arrays.copyOfRange(values, row * columns, (row + 1) * columns));
        return matrix;
    }

    private <T> T part(String name, Class<T> type) {
        Checkpoint.Part part = parts.get(name);
        if (!type.isInstance(part)) {
            throw new IllegalArgumentException("the checkpoint lacks its part \"" + name + "\"");
        }
        return type.cast(part);
    }

    private static void require(String name, int length, int expected) {
        if (length != expected) {
            throw new IllegalArgumentException(
                    "the checkpoint's part \"" + name + "\" has " + length + " values instead of " + expected);
        }
    }
}

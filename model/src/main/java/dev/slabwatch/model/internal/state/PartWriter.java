package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.data.Checkpoint;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Collects copies of arrays as the parts of a {@link Checkpoint}, which {@link PartReader} reads back. */
final class PartWriter {
    private final SortedMap<String, Checkpoint.Part> parts = new TreeMap<>();

    SortedMap<String, Checkpoint.Part> parts() {
        return parts;
    }

    static int flag(boolean value) {
        return value ? 1 : 0;
    }

    void longs(String name, long... values) {
        parts.put(name, new Checkpoint.Longs(values.clone()));
    }

    void ints(String name, int... values) {
        longs(name, Arrays.stream(values).asLongStream().toArray());
    }

    void doubles(String name, double... values) {
        parts.put(name, new Checkpoint.Doubles(values.clone()));
    }

    void floats(String name, float[] values) {
        parts.put(name, new Checkpoint.Floats(values.clone()));
    }

    /** Writes bytes eight to a long. */
    void bytes(String name, byte[] values) {
        long[] packed = new long[(values.length + Long.BYTES - 1) / Long.BYTES];
        ByteBuffer.wrap(Arrays.copyOf(values, packed.length * Long.BYTES))
                .asLongBuffer()
                .get(packed);
        parts.put(name, new Checkpoint.Longs(packed));
    }

    void shorts(String name, short[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * values.length);
        bytes.asShortBuffer().put(values);
        bytes(name, bytes.array());
    }

    void texts(String name, List<String> values) {
        parts.put(name, new Checkpoint.Texts(List.copyOf(values)));
    }

    void rows(String name, float[][] rows) {
        ints(name, rows.length);
        for (int n = 0; n < rows.length; n++) {
            floats(name + "." + n, rows[n]);
        }
    }

    /** Writes rows of one length as a single part, which suits many short rows. */
    void table(String name, float[][] rows) {
        int length = rows.length == 0 ? 0 : rows[0].length;
        float[] values = new float[rows.length * length];
        for (int n = 0; n < rows.length; n++) {
            System.arraycopy(rows[n], 0, values, n * length, length);
        }
        parts.put(name, new Checkpoint.Floats(values));
    }

    void matrix(String name, double[][] matrix) {
        ints(name + ".size", matrix.length, matrix.length == 0 ? 0 : matrix[0].length);
        doubles(name, Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray());
    }
}

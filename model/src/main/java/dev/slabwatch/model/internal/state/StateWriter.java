package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.data.Checkpoint;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Collects copies of a detector's arrays as the parts of a {@link Checkpoint}. {@link StateReader} is its mirror. */
public final class StateWriter {
    private final SortedMap<String, Checkpoint.Part> parts = new TreeMap<>();

    public SortedMap<String, Checkpoint.Part> parts() {
        return parts;
    }

    public void longs(String name, long... values) {
        parts.put(name, new Checkpoint.Longs(values.clone()));
    }

    public void ints(String name, int... values) {
        longs(name, Arrays.stream(values).asLongStream().toArray());
    }

    public void doubles(String name, double... values) {
        parts.put(name, new Checkpoint.Doubles(values.clone()));
    }

    public void floats(String name, float[] values) {
        parts.put(name, new Checkpoint.Floats(values.clone()));
    }

    public void texts(String name, List<String> values) {
        parts.put(name, new Checkpoint.Texts(List.copyOf(values)));
    }

    public void rows(String name, float[][] rows) {
        ints(name, rows.length);
        for (int n = 0; n < rows.length; n++) {
            floats(name + "." + n, rows[n]);
        }
    }

    public void matrix(String name, double[][] matrix) {
        ints(name + ".size", matrix.length, matrix.length == 0 ? 0 : matrix[0].length);
        doubles(name, Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray());
    }
}

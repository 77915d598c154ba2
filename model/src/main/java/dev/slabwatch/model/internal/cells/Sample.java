package dev.slabwatch.model.internal.cells;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Bounded samples of a window and of a slab, for figures that would cost too much if taken from all of it. */
public final class Sample {
    private static final int LATEST = 24;
    private static final int SPREAD = 40;

    private static final double GOLDEN = 0.6180339887;

    private Sample() {}

    /** Returns {@code most} cells, or all there are. Steps of the golden ratio fall evenly on any shape's rows and columns. */
    public static int[] cells(int cells, int most) {
        int[] picked = new int[Math.min(cells, most)];
        Arrays.setAll(picked, n -> cells <= most ? n : (int) ((n * GOLDEN - Math.floor(n * GOLDEN)) * cells));
        return picked;
    }

    /** Returns the latest slabs, where a new cell has its values, and others spread over the rest; oldest first. */
    static <T> List<T> of(List<T> window) {
        int older = Math.max(0, window.size() - LATEST);
        int spread = Math.min(SPREAD, older);
        return IntStream.concat(
                        IntStream.range(0, spread).map(n -> (int) ((long) n * older / spread)),
                        IntStream.range(older, window.size()))
                .mapToObj(window::get)
                .toList();
    }

    /** Returns the cells that pass a test. A stream would take several times as long over a frame. */
    static int[] where(int cells, IntPredicate test) {
        IntStream.Builder found = IntStream.builder();
        for (int k = 0; k < cells; k++) {
            if (test.test(k)) {
                found.add(k);
            }
        }
        return found.build().toArray();
    }
}

package dev.slabwatch.model.internal.cells;

import java.util.List;
import java.util.stream.IntStream;

/** A bounded sample of the window, for the figures that are taken cell by cell. */
final class Sample {
    private static final int LATEST = 24;
    private static final int SPREAD = 40;

    private Sample() {}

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
}

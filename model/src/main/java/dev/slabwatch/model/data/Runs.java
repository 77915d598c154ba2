package dev.slabwatch.model.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A set of cells, held as runs of consecutive row-major numbers. */
public final class Runs {
    private final long[] pairs;

    private Runs(long[] pairs) {
        this.pairs = pairs;
    }

    /** Returns the set of these cells, which must be in rising order. */
    public static Runs ofCells(long... cells) {
        long[] pairs = new long[2 * cells.length];
        int end = 0;
        for (long cell : cells) {
            if (end > 0 && pairs[end - 2] + pairs[end - 1] == cell) {
                pairs[end - 1]++;
            } else {
                pairs[end++] = cell;
                pairs[end++] = 1;
            }
        }
        return new Runs(Arrays.copyOf(pairs, end));
    }

    /** Returns the set with these start, length pairs. */
    public static Runs ofPairs(long... pairs) {
        return new Runs(pairs.clone());
    }

    /** Returns start, length pairs in rising order. */
    public long[] pairs() {
        return pairs.clone();
    }

    /** Returns the number of cells. */
    public long count() {
        long count = 0;
        for (int n = 1; n < pairs.length; n += 2) {
            count += pairs[n];
        }
        return count;
    }

    public boolean contains(long cell) {
        for (int n = 0; n < pairs.length && pairs[n] <= cell; n += 2) {
            if (cell < pairs[n] + pairs[n + 1]) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Runs runs && Arrays.equals(pairs, runs.pairs);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(pairs);
    }

    @Override
    public String toString() {
        return Arrays.toString(pairs);
    }

    /** Returns the cells in rising order. */
    public LongStream cells() {
        return IntStream.range(0, pairs.length / 2)
                .boxed()
                .flatMapToLong(n -> LongStream.range(pairs[2 * n], pairs[2 * n] + pairs[2 * n + 1]));
    }
}

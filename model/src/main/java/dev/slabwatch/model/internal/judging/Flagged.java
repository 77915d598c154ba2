package dev.slabwatch.model.internal.judging;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Cells of the grid, as rising runs. A frame may have many thousands of outliers, in few runs. */
final class Flagged {
    /** Each run's first cell, and the one after its last. */
    private int[] edges = new int[16];

    private int runs;

    /** Returns the one run of the first {@code count} cells. */
    static Flagged all(int count) {
        Flagged all = new Flagged();
        all.add(0, count);
        return all;
    }

    /** Adds cells that come after all the others. */
    void add(int from, int to) {
        if (runs == 0 || end(runs - 1) != from) {
            edges = 2 * runs == edges.length ? Arrays.copyOf(edges, 2 * edges.length) : edges;
            edges[2 * runs++] = from;
        }
        edges[2 * runs - 1] = to;
    }

    int runs() {
        return runs;
    }

    int start(int run) {
        return edges[2 * run];
    }

    int end(int run) {
        return edges[2 * run + 1];
    }

    IntStream cells() {
        return IntStream.range(0, runs).flatMap(run -> IntStream.range(start(run), end(run)));
    }
}

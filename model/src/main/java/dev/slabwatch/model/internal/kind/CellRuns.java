package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.internal.kernels.Rows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Cells of the grid, as rising runs. A frame may have many thousands of outliers, in few runs. */
public final class CellRuns {
    /** Each run's first cell, and the one after its last. */
    private int[] edges = new int[16];

    private int runs;

    /** Returns the one run of the first {@code count} cells. */
    public static CellRuns all(int count) {
        CellRuns all = new CellRuns();
        all.add(0, count);
        return all;
    }

    /** Returns the cells whose |z| is above the cutoff, and those in {@code blamed}. */
    static CellRuns beyond(float[] z, float cutoff, BitSet blamed) {
        CellRuns runs = new CellRuns();
        BitSet cells = (BitSet) blamed.clone();
        for (int k : Rows.beyond(z, cutoff)) {
            cells.set(k);
        }
        for (int k = cells.nextSetBit(0); k >= 0; k = cells.nextSetBit(k + 1)) {
            runs.add(k, k + 1);
        }
        return runs;
    }

    /** Adds cells that come after all the others. */
    public void add(int from, int to) {
        if (runs == 0 || end(runs - 1) != from) {
            edges = 2 * runs == edges.length ? Arrays.copyOf(edges, 2 * edges.length) : edges;
            edges[2 * runs++] = from;
        }
        edges[2 * runs - 1] = to;
    }

    public int runs() {
        return runs;
    }

    public int start(int run) {
        return edges[2 * run];
    }

    public int end(int run) {
        return edges[2 * run + 1];
    }

    public IntStream cells() {
        return IntStream.range(0, runs).flatMap(run -> IntStream.range(start(run), end(run)));
    }
}

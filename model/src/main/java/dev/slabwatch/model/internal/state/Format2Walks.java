package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/**
 * Format 2 read a cell that wanders or grows as its change from slab to slab. A fault in such a cell shows only where
 * it begins and ends, so now only counters are read that way. This forgets all that was learned of the other cells'
 * changes, and the learner then finds their levels in the window.
 */
final class Format2Walks {
    /** The parts that hold one or more rows of floats with an entry for each cell, where 0 stands for nothing known. */
    private static final Pattern ROWS = Pattern.compile("noise\\.(misfit|surprise|seen|drift|floors)"
            + "|subspace\\.(swing|sigma|basis\\.\\d+)|baseline\\.shifts\\.\\d+|routine\\.sizes"
            + "|season\\.\\d+\\.(means|products|sums|offset)");

    private Format2Walks() {}

    /** Returns the cells that were read as their changes, but are not counters. */
    static int[] cells(PartReader in) {
        double[] anchors = in.has("learner") ? in.doubles("differencing.anchors") : new double[0];
        return Sampling.where(anchors.length, k -> anchors[k] > 0);
    }

    /** Returns the parts of format 2 with these cells unknown, and read as they are sent. */
    static Map<String, Checkpoint.Part> forget(Map<String, Checkpoint.Part> parts, int[] walks) {
        if (walks.length == 0) {
            return parts;
        }
        PartReader in = new PartReader(parts);
        PartWriter out = new PartWriter();
        double[] anchors = in.doubles("differencing.anchors");
        int cells = anchors.length;
        double[] centre = in.doubles("baseline.centre", cells);
        for (int k : walks) {
            anchors[k] = Double.NaN;
            centre[k] = Double.NaN;
        }
        out.doubles("differencing.anchors", DoubleStream.of(anchors).allMatch(Double::isNaN) ? new double[0] : anchors);
        out.doubles("baseline.centre", centre);
        out.table("model.sigma", with(in.table("model.sigma", cells), walks, Float.NaN));
        parts.keySet().stream()
                .filter(ROWS.asMatchPredicate())
                .forEach(name -> out.table(name, with(in.table(name, cells), walks, 0)));
        if (in.has("routine")) {
            int rows = 2 * CellMemoryParts.readBins(in, "routine").count();
            for (String name : new String[] {"routine.largest", "routine.second"}) {
                out.bytes(name, cleared(in.bytes(name, rows * cells), cells, walks));
            }
        }
        Map<String, Checkpoint.Part> forgotten = new TreeMap<>(parts);
        forgotten.putAll(out.parts());
        return forgotten;
    }

    private static float[][] with(float[][] rows, int[] walks, float value) {
        for (float[] row : rows) {
            for (int k : walks) {
                row[k] = value;
            }
        }
        return rows;
    }

    private static byte[] cleared(byte[] table, int cells, int[] walks) {
        for (int row = 0; row < table.length; row += cells) {
            for (int k : walks) {
                table[row + k] = 0;
            }
        }
        return table;
    }
}

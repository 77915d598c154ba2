package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.Normals;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.learn.EarlierNormal;
import dev.slabwatch.model.internal.memory.Beats;
import dev.slabwatch.model.internal.memory.BlockMaxima;
import dev.slabwatch.model.internal.memory.CellMemory;
import dev.slabwatch.model.internal.memory.Envelope;
import dev.slabwatch.model.internal.memory.Ledger;
import dev.slabwatch.model.internal.memory.Pulse;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Migrates the parts of format 2 to format 3. The cycles, the routines and the earlier normals carry over, and so do
 * the block maxima of each cell's errors and its usual runs. Where cells have a long memory, the learner then rebuilds
 * the rest of it from the window. Frames and large graphs go on with their statistics' histories.
 */
final class Format2 {
    /**
     * The habit of format 2 that each envelope starts from. Its forecast was slower than the fast mean and the level
     * are, so its errors were no smaller than theirs. The running mean of those errors is the nearest thing to a drift.
     */
    private static final Map<String, String> ENVELOPES = Map.of(
            "tensor", "memory.0.instant",
            "fast", "memory.1.instant",
            "step", "memory.1.instant",
            "drift", "memory.1.lasting");

    /** The number of slabs for which format 2 kept an earlier normal. */
    private static final long EARLIER_NORMAL_SLABS = 6000;

    /** The most blocks that the pulse starts with, and their length. They span a window of the default length. */
    private static final int PULSE_BLOCKS = 20;

    private static final int PULSE_BLOCK_SLABS = 16;

    private Format2() {}

    static Map<String, Checkpoint.Part> migrate(Map<String, Checkpoint.Part> stored) {
        int[] walks = Format2Walks.cells(new PartReader(stored));
        Map<String, Checkpoint.Part> parts = Format2Walks.forget(stored, walks);
        PartReader in = new PartReader(parts);
        PartWriter out = new PartWriter();
        out.floats("watch.weights", Rows.filled(in.longs("watch.seqs").length, 1));
        out.longs("watch.held");
        if (in.has("learner")) {
            migrateShifts(in, out);
            migrateEarlierNormals(in, out, walks);
            migrateScorer(in, out, walks.length > 0);
        }
        Map<String, Checkpoint.Part> migrated = new TreeMap<>(parts);
        migrated.keySet().removeIf(name -> name.startsWith("earlier."));
        migrated.putAll(out.parts());
        return migrated;
    }

    /** A shift held the deviation by which each centre had moved. It now holds the centres from before. */
    private static void migrateShifts(PartReader in, PartWriter out) {
        double[] centre = in.doubles("baseline.centre");
        double gain = in.doubles("baseline.scale", 2)[1];
        float[][] offsets = in.rows("baseline.shifts", centre.length);
        for (int n = offsets.length - 1; n >= 0; n--) {
            float[] offset = offsets[n];
            int[] cells = Sampling.where(centre.length, k -> offset[k] != 0);
            IntStream.of(cells).forEach(k -> centre[k] -= offset[k] / gain);
            ModelParts.writeNormals(out, "baseline.before." + n, normals(cells, new CellMapping(cells).over(centre)));
        }
        out.doubles("baseline.factors");
    }

    /** Format 2 listed them newest first, and among them the states of faults that had just ended. */
    private static void migrateEarlierNormals(PartReader in, PartWriter out, int[] walks) {
        List<EarlierNormal> earlier = new ArrayList<>();
        for (int n = 0; in.has("earlier." + n + ".cells"); n++) {
            String name = "earlier." + n;
            long[] head = in.longs(name, 2);
            int[] cells = in.ints(name + ".cells");
            int[] kept = Sampling.where(cells.length, entry -> Arrays.binarySearch(walks, cells[entry]) < 0);
            if (head[1] == 0 && kept.length > 0) {
                earlier.add(
                        0,
                        new EarlierNormal(
                                head[0] + EARLIER_NORMAL_SLABS,
                                normals(cells, in.doubles(name + ".centre", cells.length))
                                        .only(kept),
                                new SavedArray<>(new CellMapping(kept).over(in.floats(name + ".stdDev", cells.length))),
                                new SavedArray<>(new int[kept.length])));
            }
        }
        for (int n = 0; n < earlier.size(); n++) {
            ModelParts.writeEarlierNormal(out, "earlier." + n, earlier.get(n));
        }
    }

    private static void migrateScorer(PartReader in, PartWriter out, boolean hadWalks) {
        long[] head = in.longs("scorer", 4);
        double[] levels = in.doubles("scorer.levels", 5);
        out.longs("scorer", head[1], head[2]);
        out.doubles("scorer.levels", levels[1], levels[2]);
        ScorerParts.writePulse(out, pulse(in));
        if (head[0] == 1) {
            CellMemoryParts.write(out, cellMemory(in, hadWalks));
        }
    }

    /** The pulse's blocks also give the stream's age. They span no more than the window, as the rebuilt memory does. */
    private static Pulse.State pulse(PartReader in) {
        if (!in.has("liveness.stream")) {
            return new Pulse().state();
        }
        int blocks = Math.min(PULSE_BLOCKS, in.longs("watch.seqs").length / PULSE_BLOCK_SLABS);
        Envelope.State runs = new Format2Runs(blocks, PULSE_BLOCK_SLABS).envelope(in, "liveness.stream", 1);
        return new Pulse.State(new Ledger.State(1, Map.of(), Map.of("runs", runs)), Double.NaN, List.of());
    }

    /**
     * The errors of a cell's changes say nothing of those of its level, and all cells share an envelope's blocks. So a
     * stream that had walks takes the envelopes of its errors from the window.
     */
    private static CellMemory.State cellMemory(PartReader in, boolean hadWalks) {
        int cells = in.floats("model.sigma").length;
        Map<String, Envelope.State> envelopes = new TreeMap<>();
        if (!hadWalks) {
            ENVELOPES.forEach((name, habit) -> envelopes.put(name, CellMemoryParts.readEnvelope(in, habit, cells)));
        }
        BlockMaxima.State errors = CellMemoryParts.readMaxima(in, "memory.1.instant.rises", cells);
        Format2Runs runs = new Format2Runs(errors.closed().array().length / cells, errors.length());
        envelopes.put("runs", runs.envelope(in, "liveness.cells", cells));
        return new CellMemory.State(
                new Ledger.State(cells, Map.of(), envelopes),
                new SavedArray<>(Rows.unknown(cells)),
                List.of(),
                Optional.empty(),
                Beats.State.NONE);
    }

    private static Normals normals(int[] cells, double[] centres) {
        return Normals.of(
                cells, centres, DoubleStream.of(centres).map(centre -> 1).toArray());
    }
}

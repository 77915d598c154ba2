package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.internal.algebra.HalfFloats;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.memory.BlockMaxima;
import dev.slabwatch.model.internal.score.StatisticHistory;
import dev.slabwatch.model.internal.stream.Admission;
import dev.slabwatch.model.internal.stream.SlabReference;
import dev.slabwatch.model.internal.stream.Turnover;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Migrates the parts of format 1 to format 2. Format 1 had no long memory, so that starts empty. Where cells have a
 * long memory of their own, the learner then rebuilds the whole scorer from the window. Frames and large graphs go on
 * with their statistics' histories.
 */
final class Format1 {
    /**
     * The statistics whose histories carry over, by their names in format 1. The others were measured differently then.
     */
    private static final List<String> STATISTICS = List.of(
            "error",
            "slab",
            "level",
            "cell",
            "cell_up",
            "cell_down",
            "several",
            "pair",
            "row_up",
            "row_down",
            "column_up",
            "column_down",
            "layer_up",
            "layer_down",
            "stray_total",
            "stray_block",
            "stray_row",
            "stray_column",
            "stray_layer");

    private Format1() {}

    static Map<String, Checkpoint.Part> migrate(Map<String, Checkpoint.Part> parts) {
        PartReader in = new PartReader(parts);
        PartWriter out = new PartWriter();
        out.longs("quarantine", in.longs("withholding", 3)[0]);
        migrateAligner(in, out);
        long[] incident = in.longs("incident", 2);
        out.longs("incident", incident[0], incident[0] > 0 ? incident[1] : -1, 0);
        out.longs("incident.late", 0, -1, 0);
        if (in.has("learner")) {
            out.doubles("differencing.anchors");
            out.longs("differencing.interval", 0);
            out.floats("noise.floors", new float[in.floats("model.sigma").length]);
            out.longs("scorer", new long[4]);
            out.doubles("scorer.levels", new double[5]);
            CellMemoryParts.writeMaxima(out, "threshold", BlockMaxima.State.empty(2));
            ScorerParts.writeHistory(
                    out,
                    "history.error",
                    new StatisticHistory.State(
                            new SavedArray<>(new short[0]), 0, new StatisticHistory.Summary(0, 0, 0)));
            STATISTICS.stream()
                    .map(name -> "history." + name)
                    .filter(in::has)
                    .forEach(name -> migrateHistory(in, out, name));
        }
        Map<String, Checkpoint.Part> migrated = new TreeMap<>(parts);
        migrated.keySet().removeIf(name -> name.startsWith("history."));
        migrated.putAll(out.parts());
        return migrated;
    }

    /**
     * A slab's previous one is known if the window has it. Each name counts as having had a value when it was last
     * seen.
     */
    private static void migrateAligner(PartReader in, PartWriter out) {
        long[] seqs = in.longs("watch.seqs");
        long[] times = in.longs("watch.times", seqs.length);
        List<SlabReference> alone = IntStream.range(0, seqs.length)
                .mapToObj(n ->
                        new SlabReference(seqs[n], times[n], SlabReference.UNPACKED, Optional.empty(), Admission.WHOLE))
                .toList();
        CheckpointMapper.writeSlabs(
                out,
                "watch",
                IntStream.range(0, seqs.length)
                        .mapToObj(n -> new SlabReference(
                                seqs[n],
                                times[n],
                                SlabReference.UNPACKED,
                                n > 0 && seqs[n - 1] == seqs[n] - 1 ? Optional.of(alone.get(n - 1)) : Optional.empty(),
                                Admission.WHOLE))
                        .toList());
        CheckpointMapper.writeSlabs(out, "last", List.of());
        long[] clock = in.longs("clock", 4);
        out.longs("clock", clock[0], clock[1], clock[2], clock[3], Long.MIN_VALUE);
        for (int axis = 0; in.has("axes." + axis + ".seen"); axis++) {
            long[] seen = in.longs("axes." + axis + ".seen");
            CheckpointMapper.writeTurnover(
                    out,
                    "axes." + axis,
                    new Turnover.State(
                            new SavedArray<>(seen),
                            new SavedArray<>(seen),
                            new SavedArray<>(new double[seen.length]),
                            new BitSet(),
                            new BitSet()));
        }
    }

    /** The ring of the latest values becomes the sample. */
    private static void migrateHistory(PartReader in, PartWriter out, String name) {
        long[] counts = in.longs(name + ".counts", 3);
        double[] summary = in.doubles(name + ".summary", 2);
        StatisticHistory.Summary summarised = new StatisticHistory.Summary(summary[0], summary[1], (int) counts[1]);
        float[] values = in.floats(name, (int) counts[2]);
        short[] halves = new short[values.length];
        for (int n = 0; n < values.length; n++) {
            halves[n] = HalfFloats.of(values[n]);
        }
        ScorerParts.writeHistory(
                out,
                name.replace("stray", "rare_edge"),
                new StatisticHistory.State(new SavedArray<>(halves), counts[0], summarised));
    }
}

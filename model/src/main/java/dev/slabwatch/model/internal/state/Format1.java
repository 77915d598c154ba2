package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.internal.score.Scorer;
import dev.slabwatch.model.internal.score.StatisticHistory;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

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
        if (in.has("learner")) {
            float[] zeros = new float[in.floats("model.sigma").length];
            List.of("forecast.level", "forecast.variance", "noise.floors").forEach(name -> out.floats(name, zeros));
            // An empty memory is the same whatever the false-alarm rate.
            ScorerParts.write(out, new Scorer(1).state());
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

    /** The ring of the latest values becomes the sample. */
    private static void migrateHistory(PartReader in, PartWriter out, String name) {
        long[] counts = in.longs(name + ".counts", 3);
        double[] summary = in.doubles(name + ".summary", 2);
        StatisticHistory.Summary summarised = new StatisticHistory.Summary(summary[0], summary[1], (int) counts[1]);
        ScorerParts.writeHistory(
                out,
                name.replace("stray", "rare_edge"),
                new StatisticHistory.State(in.floats(name, (int) counts[2]), counts[0], summarised, 0, 0));
    }
}

package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Phases;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What is usual at one phase of the cycle: each cell's mean over that phase's slabs, without the highest and lowest. */
final class Seasons {
    private Seasons() {}

    /** Returns the profile of one phase's rows; NaN for a cell that is missing in all of them. */
    static float[] profile(List<float[]> rows) {
        if (rows.size() > 2 && rows.stream().noneMatch(Rows::hasMissing)) {
            return ofComplete(rows);
        }
        float[] profile = new float[rows.get(0).length];
        for (int k = 0; k < profile.length; k++) {
            float lowest = Float.NaN;
            float highest = Float.NaN;
            float inner = 0;
            int count = 0;
            for (float[] row : rows) {
                float value = row[k];
                if (Float.isNaN(value)) {
                    continue;
                }
                // The extremes never enter the sum, so an absurd one cannot swallow the others' digits.
                inner += count < 2 ? 0 : Math.max(lowest, Math.min(highest, value));
                lowest = count == 0 ? value : Math.min(lowest, value);
                highest = count == 0 ? value : Math.max(highest, value);
                count++;
            }
            profile[k] = count > 2 ? inner / (count - 2) : (lowest + highest) / 2;
        }
        return profile;
    }

    /** The same, row by row, in loops that the JIT vectorises. */
    private static float[] ofComplete(List<float[]> rows) {
        float[] lowest = rows.get(0).clone();
        float[] highest = rows.get(0).clone();
        float[] inner = new float[lowest.length];
        for (int t = 1; t < rows.size(); t++) {
            float[] row = rows.get(t);
            for (int k = 0; t > 1 && k < row.length; k++) {
                inner[k] += Math.max(lowest[k], Math.min(highest[k], row[k]));
            }
            for (int k = 0; k < row.length; k++) {
                lowest[k] = Math.min(lowest[k], row[k]);
                highest[k] = Math.max(highest[k], row[k]);
            }
        }
        for (int k = 0, count = rows.size() - 2; k < inner.length; k++) {
            inner[k] /= count;
        }
        return inner;
    }

    /** Takes each phase's profile off its rows, in place. */
    static void remove(float[][] rows, List<Entry> entries, Phases phases) {
        Map<Integer, List<float[]>> byPhase = new TreeMap<>();
        for (int t = 0; t < rows.length; t++) {
            byPhase.computeIfAbsent(phases.of(entries.get(t)), phase -> new ArrayList<>())
                    .add(rows[t]);
        }
        for (List<float[]> phase : byPhase.values()) {
            float[] profile = profile(phase);
            phase.forEach(row -> Rows.add(row, -1, profile));
        }
    }
}

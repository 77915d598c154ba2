package dev.slabwatch.model.internal.baseline;

import dev.slabwatch.model.internal.kernels.Rows;
import java.util.List;

/** Each cell's mean over some rows, leaving out its highest and its lowest value. */
final class TrimmedMeans {
    private TrimmedMeans() {}

    /** Returns the means. A cell that is missing in every row gets NaN. */
    static float[] of(List<float[]> rows) {
        if (rows.size() > 2 && rows.stream().noneMatch(Rows::hasMissing)) {
            return ofComplete(rows);
        }
        float[] means = new float[rows.get(0).length];
        for (int k = 0; k < means.length; k++) {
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
            means[k] = count > 2 ? inner / (count - 2) : (lowest + highest) / 2;
        }
        return means;
    }

    /** Does the same for rows without gaps, a row at a time, in loops that the JIT vectorises. */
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
}

package dev.slabwatch.app.internal.decompose;

import dev.slabwatch.app.internal.decompose.stack.Transform;
import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.settings.Settings;

/**
 * What the user asked of one batch fit.
 *
 * @param settings the stream's detector settings
 * @param outlierRows the most cells that outliers.csv lists
 * @param parts whether to write the low-rank and sparse parts as arrays
 * @param images whether to write each frame's background and foreground
 */
public record FitRequest(
        Settings settings, Transform transform, Effort effort, int outlierRows, boolean parts, boolean images) {}

package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.internal.stream.ModelConfig;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import dev.slabwatch.model.settings.SolverSettings.Method;

/**
 * A stream of counts or readings in which the model holds every cell.
 */
public record DenseSlabs() implements StreamKind {
    @Override
    public int defaultWindow() {
        return KindTuning.WINDOW;
    }

    @Override
    public boolean remembersCells(long cells, ModelConfig config) {
        return cells * KindTuning.MEMORY_BYTES_PER_CELL <= KindTuning.MOST_MEMORY_SHARE * (double) config.memory();
    }

    @Override
    public Method method(Settings settings) {
        return SolverSettings.method(settings, false);
    }
}

package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import dev.slabwatch.model.settings.SolverSettings.Method;

/**
 * A stream of counts or readings in which the model holds every cell. The defaults of {@link StreamKind} describe it.
 */
public record DenseSlabs() implements StreamKind {
    @Override
    public int defaultWindow() {
        return KindTuning.WINDOW;
    }

    @Override
    public Method method(Settings settings) {
        return SolverSettings.method(settings, false);
    }
}

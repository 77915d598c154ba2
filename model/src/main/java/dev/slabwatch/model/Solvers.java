package dev.slabwatch.model;

import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.internal.solvers.Irals;
import dev.slabwatch.model.internal.solvers.Rtcur;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;

/** Makes solvers from {@link SolverSettings}. */
public final class Solvers {
    private Solvers() {}

    /** Returns the solver that the settings describe. {@code method=auto} gives IRALS. */
    public static Solver of(Settings settings) {
        int seed = settings.get(SolverSettings.SEED);
        return switch (settings.get(SolverSettings.METHOD)) {
            case AUTO, IRALS -> new Irals(settings.get(SolverSettings.IRALS_P), seed);
            case RTCUR ->
                new Rtcur(new Rtcur.Options(
                        settings.get(SolverSettings.RTCUR_VARIANT),
                        settings.get(SolverSettings.RTCUR_SAMPLING),
                        settings.get(SolverSettings.RTCUR_DECAY),
                        seed));
        };
    }
}

package dev.slabwatch.model;

import static dev.slabwatch.model.settings.SolverSettings.ARE_SCORE;
import static dev.slabwatch.model.settings.SolverSettings.ARE_TABULATED;
import static dev.slabwatch.model.settings.SolverSettings.ARE_TRIM;
import static dev.slabwatch.model.settings.SolverSettings.IRALS_P;
import static dev.slabwatch.model.settings.SolverSettings.IRALS_START;
import static dev.slabwatch.model.settings.SolverSettings.METHOD;
import static dev.slabwatch.model.settings.SolverSettings.RIDGE;
import static dev.slabwatch.model.settings.SolverSettings.RTCUR_DECAY;
import static dev.slabwatch.model.settings.SolverSettings.RTCUR_SAMPLING;
import static dev.slabwatch.model.settings.SolverSettings.RTCUR_VARIANT;
import static dev.slabwatch.model.settings.SolverSettings.SEED;
import static dev.slabwatch.model.settings.SolverSettings.SMOOTH;
import static dev.slabwatch.model.settings.SolverSettings.SPARSE;
import static dev.slabwatch.model.settings.SolverSettings.UPPER_BOUND;

import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.fit.Start;
import dev.slabwatch.model.internal.solvers.Are;
import dev.slabwatch.model.internal.solvers.Backgrounds;
import dev.slabwatch.model.internal.solvers.Cpal1;
import dev.slabwatch.model.internal.solvers.Cpapr;
import dev.slabwatch.model.internal.solvers.Irals;
import dev.slabwatch.model.internal.solvers.Prior;
import dev.slabwatch.model.internal.solvers.Rtcur;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;

/** Makes solvers from {@link SolverSettings}. */
public final class Solvers {
    private Solvers() {}

    /**
     * Returns the solver that the settings describe, or throws {@code SettingException} if they contradict each other.
     * {@code method=auto} gives IRALS.
     */
    public static Solver of(Settings settings) {
        SolverSettings.check(settings);
        int seed = settings.get(SEED);
        return switch (settings.get(METHOD)) {
            case ALS -> new Irals(2, priors(settings), Start.RANDOM, seed);
            case AUTO, IRALS ->
                new Irals(
                        settings.get(IRALS_P),
                        priors(settings),
                        settings.get(IRALS_START).orElse(SolverSettings.hasPriors(settings) ? Start.ALS : Start.RANDOM),
                        seed);
            case RTCUR ->
                new Backgrounds(new Rtcur(new Rtcur.Options(
                        settings.get(RTCUR_VARIANT), settings.get(RTCUR_SAMPLING), settings.get(RTCUR_DECAY), seed)));
            case CPAL1 -> new Cpal1(seed);
            case ARE -> new Are(settings.get(ARE_SCORE), settings.get(ARE_TRIM), settings.get(ARE_TABULATED), seed);
            case CPAPR -> new Cpapr(seed);
        };
    }

    private static IntFunction<Prior> priors(Settings settings) {
        Map<Integer, Prior> known = new ConcurrentHashMap<>();
        return mode -> known.computeIfAbsent(
                mode,
                unknown -> new Prior(
                        SolverSettings.lowerBound(settings, mode),
                        settings.get(UPPER_BOUND).get(mode).orElse(Double.POSITIVE_INFINITY),
                        settings.get(RIDGE).get(mode).orElse(0.0),
                        settings.get(SMOOTH).get(mode).orElse(0.0),
                        settings.get(SPARSE).get(mode).orElse(0.0)));
    }
}

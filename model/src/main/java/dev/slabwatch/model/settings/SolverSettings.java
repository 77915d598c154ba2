package dev.slabwatch.model.settings;

import static dev.slabwatch.model.settings.Setting.choice;
import static dev.slabwatch.model.settings.Setting.number;
import static dev.slabwatch.model.settings.Setting.whole;

import dev.slabwatch.model.fit.CurVariant;
import java.util.List;
import java.util.Optional;

/** The settings that choose and shape a solver, in a stream and in a batch fit alike. */
public final class SolverSettings {
    /** The fitting methods. */
    public enum Method {
        AUTO,
        IRALS,
        RTCUR
    }

    public static final Setting<Method> METHOD = new Setting<>(
            "method", "auto", choice(Method.class), "The fitting method. `auto` is `rtcur` for frames, else `irals`.");
    public static final Setting<Optional<Integer>> RANK = new Setting<>(
            "rank",
            "auto",
            whole(1, 128).or("auto"),
            "Number of patterns in the model. In a stream, `auto` is 16, less for small slabs, and 3 for frames.");
    public static final Setting<Integer> SEED =
            new Setting<>("seed", "0", whole(0, Integer.MAX_VALUE), "Seed of the random starts and samples.");
    public static final Setting<Double> IRALS_P = new Setting<>(
            "irals-p", "0.5", number(0.05, 1), "IRALS's exponent. Smaller gives a badly fitting slab less weight.");
    public static final Setting<CurVariant> RTCUR_VARIANT =
            new Setting<>("rtcur-variant", "fixed-chidori", choice(CurVariant.class), "How RTCUR samples.");
    public static final Setting<Double> RTCUR_SAMPLING = new Setting<>(
            "rtcur-sampling", "3", number(0.5, 100), "RTCUR's sampling constant. More tolerates more outliers.");
    public static final Setting<Double> RTCUR_DECAY = new Setting<>(
            "rtcur-decay",
            "0.7",
            number(0.1, 0.99),
            "Factor on RTCUR's threshold in each sweep. Harder data needs a larger one.");

    public static final List<Setting<?>> ALL =
            List.of(METHOD, RANK, SEED, IRALS_P, RTCUR_VARIANT, RTCUR_SAMPLING, RTCUR_DECAY);

    private SolverSettings() {}

    public static Settings defaults() {
        return Settings.of(ALL);
    }
}

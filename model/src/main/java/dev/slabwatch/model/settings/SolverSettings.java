package dev.slabwatch.model.settings;

import static dev.slabwatch.model.settings.Setting.choice;
import static dev.slabwatch.model.settings.Setting.number;
import static dev.slabwatch.model.settings.Setting.whole;

import dev.slabwatch.model.fit.CurVariant;
import dev.slabwatch.model.fit.RankScore;
import dev.slabwatch.model.fit.Start;
import java.util.List;
import java.util.Optional;

/** The settings that choose and shape a solver, in a stream and in a batch fit alike. */
public final class SolverSettings {
    /** The fitting methods. */
    public enum Method {
        AUTO,
        /** Alternating least squares, which is not robust. */
        ALS,
        /** Iteratively reweighted alternating least squares, which gives outlying slabs little weight. */
        IRALS,
        /** Robust tensor CUR decomposition, which separates sparse outliers from a low-rank background. */
        RTCUR,
        /** A CP fit of the least absolute error. */
        CPAL1,
        /** A CP fit that weights each residual by its rank. */
        ARE,
        /** CP alternating Poisson regression, for counts. */
        CPAPR
    }

    public static final Setting<Method> METHOD = new Setting<>(
            "method", "auto", choice(Method.class), "The fitting method. `auto` is `rtcur` for frames, else `irals`.");
    public static final Setting<Optional<Integer>> RANK = new Setting<>(
            "rank",
            "auto",
            whole(1, 128).or("auto"),
            "Number of patterns in the model. In a stream, `auto` is 0.7 times the root of the number of cells, at most 16, and 3 for frames.");
    public static final Setting<Integer> SEED =
            new Setting<>("seed", "0", whole(0, Integer.MAX_VALUE), "Seed of the random starts and samples.");
    public static final Setting<Double> IRALS_P = new Setting<>(
            "irals-p", "0.5", number(0.05, 1), "IRALS's exponent. Smaller gives a badly fitting slab less weight.");
    public static final Setting<Optional<Start>> IRALS_START = new Setting<>(
            "irals-start",
            "auto",
            choice(Start.class).or("auto"),
            "Where a cold IRALS fit starts. `auto` is `als` under a constraint or penalty, else `random`.");
    public static final Setting<PerMode<Boolean>> NON_NEGATIVE = new Setting<>(
            "non-negative",
            "none",
            PerMode.chosen(),
            "For `als` and `irals`: the modes whose factors may not be negative.");
    public static final Setting<PerMode<Double>> LOWER_BOUND = new Setting<>(
            "lower-bound", "none", PerMode.of(number()), "For `als` and `irals`: the least value in a mode's factor.");
    public static final Setting<PerMode<Double>> UPPER_BOUND = new Setting<>(
            "upper-bound",
            "none",
            PerMode.of(number()),
            "For `als` and `irals`: the greatest value in a mode's factor.");
    public static final Setting<PerMode<Double>> RIDGE = new Setting<>(
            "ridge",
            "none",
            PerMode.of(number(0, 1e12)),
            "For `als` and `irals`: the penalty on a factor's sum of squares.");
    public static final Setting<PerMode<Double>> SMOOTH = new Setting<>(
            "smooth",
            "none",
            PerMode.of(number(0, 1e12)),
            "For `als` and `irals`: the penalty on a factor's squared second differences.");
    public static final Setting<PerMode<Double>> SPARSE = new Setting<>(
            "sparse",
            "none",
            PerMode.of(number(0, 1e12)),
            "For `als` and `irals`: the penalty on a factor's sum of absolute values.");
    public static final Setting<CurVariant> RTCUR_VARIANT =
            new Setting<>("rtcur-variant", "fixed-chidori", choice(CurVariant.class), "How RTCUR samples.");
    public static final Setting<Double> RTCUR_SAMPLING = new Setting<>(
            "rtcur-sampling", "3", number(0.5, 100), "RTCUR's sampling constant. More tolerates more outliers.");
    public static final Setting<Double> RTCUR_DECAY = new Setting<>(
            "rtcur-decay",
            "0.7",
            number(0.1, 0.99),
            "Factor on RTCUR's threshold in each sweep. Harder data needs a larger one.");

    public static final Setting<RankScore> ARE_SCORE =
            new Setting<>("are-score", "wilcoxon", choice(RankScore.class), "How ARE weights a residual by its rank.");
    public static final Setting<Double> ARE_TRIM = new Setting<>(
            "are-trim",
            "0.2",
            number(0, 0.5),
            "The share of the largest residuals that ARE's `trimmed` score leaves out.");
    public static final Setting<Boolean> ARE_TABULATED = new Setting<>(
            "are-tabulated",
            "false",
            Setting.flag(),
            "Whether ARE takes its weights from a table of the noise distribution, not from the residuals.");

    public static final List<Setting<?>> ALL = List.of(
            METHOD,
            RANK,
            SEED,
            IRALS_P,
            IRALS_START,
            NON_NEGATIVE,
            LOWER_BOUND,
            UPPER_BOUND,
            RIDGE,
            SMOOTH,
            SPARSE,
            RTCUR_VARIANT,
            RTCUR_SAMPLING,
            RTCUR_DECAY,
            ARE_SCORE,
            ARE_TRIM,
            ARE_TABULATED);

    private static final List<Setting<?>> PRIORS =
            List.of(NON_NEGATIVE, LOWER_BOUND, UPPER_BOUND, RIDGE, SMOOTH, SPARSE);

    private SolverSettings() {}

    public static Settings defaults() {
        return Settings.of(ALL);
    }

    /** Returns the method, with {@code auto} decided: RTCUR for frames, unless a constraint or penalty needs IRALS. */
    public static Method method(Settings settings, boolean frames) {
        return settings.get(METHOD) != Method.AUTO
                ? settings.get(METHOD)
                : frames && !hasPriors(settings) ? Method.RTCUR : Method.IRALS;
    }

    /** Says whether any constraint or penalty is set. */
    public static boolean hasPriors(Settings settings) {
        return PRIORS.stream().anyMatch(settings::isChanged);
    }

    /** Throws {@link SettingException} if the settings contradict each other. */
    public static void check(Settings settings) {
        Method method = settings.get(METHOD);
        for (Setting<?> prior : PRIORS) {
            boolean met = method == Method.AUTO
                    || method == Method.ALS
                    || method == Method.IRALS
                    || (method == Method.CPAPR && prior.equals(NON_NEGATIVE));
            if (!met && settings.isChanged(prior)) {
                throw new SettingException(
                        "setting \"" + prior.name() + "\" needs method als or irals, not " + settings.text(METHOD));
            }
        }
        for (int mode = 0; mode < PerMode.MOST_MODES; mode++) {
            if (lowerBound(settings, mode) > settings.get(UPPER_BOUND).get(mode).orElse(Double.POSITIVE_INFINITY)) {
                throw new SettingException("setting \"upper-bound\" is below the lower bound of mode " + mode);
            }
        }
    }

    /** Returns the least value that {@code lower-bound} and {@code non-negative} allow in a mode's factor. */
    public static double lowerBound(Settings settings, int mode) {
        double bound = settings.get(LOWER_BOUND).get(mode).orElse(Double.NEGATIVE_INFINITY);
        return settings.get(NON_NEGATIVE).get(mode).isPresent() ? Math.max(0, bound) : bound;
    }
}

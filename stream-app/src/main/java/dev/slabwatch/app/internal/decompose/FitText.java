package dev.slabwatch.app.internal.decompose;

import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.RankChoice;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.settings.SolverSettings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A fit in a few lines, for a terminal. */
final class FitText {
    private static final int SHOWN = 5;
    private static final int COMPONENTS_SHOWN = 8;

    private FitText() {}

    static List<String> lines(Result result, Outliers outliers) {
        List<String> lines = new ArrayList<>();
        Fit fit = result.found().fit();
        if (!result.choice().trials().isEmpty()) {
            lines.add("Rank  Error on hidden cells");
            for (RankChoice.Trial trial : result.choice().trials()) {
                lines.add(String.format(
                        Locale.ROOT,
                        "%4d  %.4g%s",
                        trial.rank(),
                        trial.error(),
                        trial.rank() == result.choice().rank() ? "  chosen" : ""));
            }
            lines.add("Why: " + result.rankReason() + ".");
        }
        lines.add(result.settings().text(SolverSettings.METHOD) + " at rank "
                + result.choice().rank() + " on "
                + Terminal.count(result.slabs(), "slab") + " of "
                + result.data().slabShape()
                + (fit.converged() ? ": converged after " : ": NOT converged after ")
                + Terminal.count(fit.sweeps(), "sweep"));
        components(result, lines);
        double[] weights = result.found().weights();
        lines.add("Lowest weights:");
        IntStream.range(0, weights.length)
                .boxed()
                .sorted(Comparator.comparingDouble(seq -> weights[seq]))
                .limit(SHOWN)
                .forEach(
                        seq -> lines.add("    " + result.labels().name(0, seq) + "  " + Terminal.number(weights[seq])));
        lines.add(Terminal.count(outliers.count(), "outlier") + " beyond |z| = "
                + Terminal.number(result.found().threshold())
                + (outliers.listed() < outliers.count()
                        ? "; " + Outliers.FILE + " lists the worst " + outliers.listed() + " (--outlier-rows)"
                        : ""));
        return lines.stream().map(Terminal::escape).toList();
    }

    private static void components(Result result, List<String> lines) {
        List<Double> sizes = result.components().sizes();
        for (int r = 0; r < Math.min(sizes.size(), COMPONENTS_SHOWN); r++) {
            lines.add("Component " + (r + 1) + ", size " + Terminal.number(sizes.get(r)));
            for (int mode = 0; sizes.get(r) > 0 && mode < result.data().tensor().order(); mode++) {
                if (r < result.components().width(mode)) {
                    lines.add("    " + result.labels().mode(mode) + ": " + leaders(result, mode, r));
                }
            }
        }
        if (sizes.size() > COMPONENTS_SHOWN) {
            lines.add("… and " + (sizes.size() - COMPONENTS_SHOWN) + " more, in " + Tables.MEMBERS);
        }
    }

    private static String leaders(Result result, int mode, int r) {
        return result.components().leaders(mode, r, mode == 0 ? 3 : SHOWN).stream()
                .map(position -> result.labels().name(mode, position) + " ("
                        + Terminal.number(result.components().factor(mode)[position][r]) + ")")
                .collect(Collectors.joining(", "));
    }
}

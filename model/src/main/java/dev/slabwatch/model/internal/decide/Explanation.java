package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Finding.Kind;
import dev.slabwatch.model.data.Finding.Outlier;
import dev.slabwatch.model.data.Finding.Reason;
import dev.slabwatch.model.data.Runs;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.CellRuns;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.score.Evidence;
import dev.slabwatch.model.internal.score.Scores;
import dev.slabwatch.model.internal.score.Scores.Scored;
import dev.slabwatch.model.internal.score.Statistic;
import dev.slabwatch.model.internal.stream.GridLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** Puts the statistics that fired and the outlying cells into the user's names and units. */
final class Explanation {

    private final Prediction prediction;
    private final Residuals residuals;
    private final Bands bands;
    private final Evidence evidence;
    private final float[] z;
    private final CellRuns flagged;
    private final GridLayout layout;
    private final VerdictIndex verdictIndex;
    private final double threshold;

    /** Takes the evidence that counts under the rules, its worst z, and the outlying cells. */
    Explanation(
            Prediction prediction,
            Evidence evidence,
            Bands bands,
            float[] z,
            CellRuns flagged,
            VerdictIndex verdictIndex,
            double threshold) {
        this.threshold = threshold;
        this.prediction = prediction;
        this.residuals = prediction.residuals();
        this.bands = bands;
        this.evidence = evidence;
        this.z = z;
        this.flagged = flagged;
        this.layout = prediction.layout();
        this.verdictIndex = verdictIndex;
    }

    /** Returns the strongest reasons for these statistics and faults, with each place named once. */
    List<Reason> reasons(List<Scored> fired, List<Fault> faults, Scores scores) {
        if (fired.isEmpty() && faults.isEmpty()) {
            return List.of();
        }
        List<Reason> reasons = new ArrayList<>();
        faults.stream()
                .limit(DecideTuning.MOST_REASONS)
                .forEach(fault -> add(reasons, reason(fault, scores.score(fault))));
        for (Scored scored : fired) {
            Statistic statistic = scored.measurement().statistic();
            // Whole-slab statistics of one kind would all give the same reason, and each would cost a pass over the
            // slab.
            if (statistic.axis() < 0
                    && statistic != Statistic.OVERALL
                    && statistic.kind() != Kind.CELL
                    && reasons.stream().anyMatch(earlier -> earlier.kind() == statistic.kind())) {
                continue;
            }
            add(reasons, reason(scored));
        }

        return reasons.stream()
                .sorted(Comparator.comparingDouble(reason -> -reason.score()))
                .limit(DecideTuning.MOST_REASONS)
                .toList();
    }

    /** Adds a reason. If its place is named already, the earlier reason stays, with the higher of the two scores. */
    private static void add(List<Reason> reasons, Reason reason) {
        for (int n = 0; n < reasons.size(); n++) {
            Reason earlier = reasons.get(n);
            if (earlier.kind() == reason.kind()
                    && earlier.index().equals(reason.index())
                    && earlier.cell().equals(reason.cell())) {
                reasons.set(
                        n,
                        with(earlier, earlier.direction(), Math.max(earlier.score(), reason.score()), earlier.how()));
                return;
            }
        }
        reasons.add(reason);
    }

    private Reason reason(Fault fault, double score) {
        if (fault.scope() == Fault.Scope.CELL && fault.how().isEmpty()) {
            return atCell(fault.place(), score);
        }
        Totals totals = Totals.of(fault, prediction);
        Reason plain = switch (fault.scope()) {
            case CELL ->
                verdictIndex.cellReason(
                        Kind.CELL,
                        layout.index(fault.place()),
                        totals.value(),
                        fault.check().isOfRuns() ? totals.expected() : bands.expected(fault.place()),
                        score);
            case ROW -> verdictIndex.sliceReason(Kind.ROW, 0, fault.place(), totals.value(), totals.expected(), score);
            case SLAB -> VerdictIndex.wholeReason(Kind.SLAB, totals.value(), totals.expected(), score);
        };
        return with(
                plain,
                fault.check() == Fault.Check.MISSING || fault.check() == Fault.Check.CALM
                        ? Finding.Direction.DOWN
                        : plain.direction(),
                score,
                fault.how());
    }

    private static Reason with(Reason plain, Finding.Direction direction, double score, Optional<Finding.How> how) {
        return new Reason(
                plain.kind(),
                plain.index(),
                plain.cell(),
                plain.name(),
                direction,
                plain.value(),
                plain.expected(),
                score,
                how);
    }

    List<Outlier> outliers(int most) {
        return flagged.runs() == 0
                ? List.of()
                : IntStream.of(worst(most)).mapToObj(this::outlier).toList();
    }

    /** Returns the flagged cells of the largest |z|, worst first; of equal ones, the earliest. */
    private int[] worst(int most) {
        // The bits of a positive float sort as its value does, so one long can hold both a |z| and its cell.
        PriorityQueue<Long> worst = new PriorityQueue<>();
        float least = -1;
        for (int run = 0; most > 0 && run < flagged.runs(); run++) {
            int end = flagged.end(run);
            for (int k = Rows.nextBeyond(z, least, flagged.start(run), end);
                    k < end;
                    k = Rows.nextBeyond(z, least, k + 1, end)) {
                worst.add((long) Float.floatToIntBits(Math.abs(z[k])) << 32 | (Integer.MAX_VALUE - k));
                least = worst.size() > most ? Math.abs(z[cellOf(worst.remove())]) : least;
            }
        }
        int[] cells = new int[worst.size()];
        for (int n = cells.length - 1; n >= 0; n--) {
            cells[n] = cellOf(worst.remove());
        }
        return cells;
    }

    private static int cellOf(long key) {
        return Integer.MAX_VALUE - (int) key;
    }

    private Outlier outlier(int k) {
        int[] slots = layout.index(k);
        return new Outlier(
                verdictIndex.index(slots),
                verdictIndex.names(slots),
                residuals.value(k),
                bands.expected(k),
                z[k],
                bands.edge(k, false),
                bands.edge(k, true));
    }

    Runs runs() {
        if (verdictIndex.isPlain() && layout.grid().isFull()) {
            long[] pairs = new long[2 * flagged.runs()];
            Arrays.setAll(pairs, n -> n % 2 == 0 ? flagged.start(n / 2) : flagged.end(n / 2) - flagged.start(n / 2));
            return Runs.ofPairs(pairs);
        }
        return Runs.ofCells(flagged.cells()
                .mapToLong(k -> verdictIndex.cell(layout.index(k)))
                .sorted()
                .toArray());
    }

    /** Returns the position of the largest value, ignoring NaN. */
    static int largest(double[] values) {
        int largest = 0;
        for (int k = 1; k < values.length; k++) {
            largest = values[k] > values[largest] || Double.isNaN(values[largest]) ? k : largest;
        }
        return largest;
    }

    private Reason reason(Scored scored) {
        Statistic statistic = scored.measurement().statistic();
        return statistic == Statistic.OVERALL
                ? overall(scored)
                : reason(scored, statistic.kind(), scored.measurement().place());
    }

    /**
     * Explains the overall statistic as one cell if that cell stands out, as the level if most cells moved one way, and
     * otherwise as the slab.
     */
    private Reason overall(Scored scored) {
        double[] terms = evidence.terms();
        int worst = largest(terms);
        double others = IntStream.range(0, terms.length)
                .filter(k -> k != worst && terms[k] > 0)
                .mapToDouble(k -> terms[k])
                .max()
                .orElse(0);
        if (terms[worst] > DecideTuning.ONE_CELL_SHARE * (terms[worst] + others)) {
            return reason(scored, Kind.CELL, worst);
        }
        double balance = 0;
        int judged = 0;
        for (float cell : z) {
            balance += Math.abs(cell) > 1 ? Math.signum(cell) : 0;
            judged += Float.isNaN(cell) ? 0 : 1;
        }
        return reason(scored, Math.abs(balance) > DecideTuning.ONE_WAY_SHARE * judged ? Kind.LEVEL : Kind.SLAB, -1);
    }

    private Reason reason(Scored scored, Kind kind, int place) {
        return switch (kind) {
            case CELL -> atCell(place, scored.score());
            case ROW, COLUMN, LAYER -> slice(scored);
            default -> {
                CellRuns cells = kind == Kind.CELLS && flagged.runs() > 0 ? flagged : CellRuns.all(z.length);
                Totals totals = totals(cells, kind == Kind.LEVEL);
                yield VerdictIndex.wholeReason(kind, totals.value(), totals.expected(), scored.score());
            }
        };
    }

    private Reason slice(Scored scored) {
        Statistic statistic = scored.measurement().statistic();
        int slot = scored.measurement().place();
        int[] positions = layout.positions(statistic.axis());
        CellRuns cells = new CellRuns();
        double energy = 0;
        int worst = -1;
        for (int k = 0; k < z.length; k++) {
            if (positions[k] == slot && !Float.isNaN(z[k])) {
                cells.add(k, k + 1);
                energy += z[k] * z[k];
                worst = worst < 0 || Math.abs(z[k]) > Math.abs(z[worst]) ? k : worst;
            }
        }
        if (worst >= 0 && z[worst] * z[worst] > DecideTuning.ONE_CELL_SHARE * energy) {
            return atCell(worst, scored.score());
        }
        Totals totals = totals(cells, false);
        return verdictIndex.sliceReason(
                statistic.kind(), statistic.axis(), slot, totals.value(), totals.expected(), scored.score());
    }

    /**
     * Returns the reason for a cell that alerts by itself, which it does only outside its band. If it alerts at a smaller
     * error than makes an outlier, its band ends where its score would have met the threshold. If its present error is
     * not even notable, it alerts for its mean error, and is said to be drifting from its usual value.
     */
    private Reason atCell(int k, double score) {
        double value = residuals.value(k);
        if (evidence.hasLongMemory() && bands.holds(k, value)) {
            if (!(Math.abs(z[k]) > Sigmas.NOTABLE)) {
                Reason plain = verdictIndex.cellReason(Kind.CELL, layout.index(k), value, residuals.usual(k), score);
                return with(plain, plain.direction(), score, Optional.of(Finding.How.DRIFTING));
            }
            bands.narrow(k, residuals.deviations()[k], threshold / score);
        }
        return verdictIndex.cellReason(Kind.CELL, layout.index(k), value, bands.expected(k), score);
    }

    /**
     * Sums the values of the judged cells, and their expected values. If {@code usual} is set, their usual values serve
     * as the expected ones.
     */
    private Totals totals(CellRuns cells, boolean usual) {
        double value = 0;
        double expected = 0;
        for (int run = 0; run < cells.runs(); run++) {
            for (int k = cells.start(run), end = cells.end(run); k < end; k++) {
                if (!Float.isNaN(z[k])) {
                    value += residuals.value(k);
                    expected += usual ? residuals.usual(k) : bands.expected(k);
                }
            }
        }
        return new Totals(value, expected);
    }
}

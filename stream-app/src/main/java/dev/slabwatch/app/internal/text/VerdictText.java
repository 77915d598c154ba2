package dev.slabwatch.app.internal.text;

import static dev.slabwatch.app.internal.text.Terminal.count;
import static dev.slabwatch.app.internal.text.Terminal.number;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Numerals;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Says a verdict in words: one line, and under an alert its reasons and worst cells. */
public final class VerdictText {
    /** What the lines under an alert start with. */
    public static final String INDENT = "    ";

    private static final int REASONS_SHOWN = 3;
    private static final int CELLS_SHOWN = 3;

    private VerdictText() {}

    /** Returns lines that are safe to print, without a final line break. */
    public static String of(VerdictRecord record) {
        List<String> lines = new ArrayList<>(List.of(headline(record)));
        if (record.verdict().status() == Verdict.Status.ALERT) {
            record.verdict().finding().ifPresent(finding -> {
                reasons(finding).stream().limit(REASONS_SHOWN).forEach(reason -> lines.add(INDENT + reason));
                boolean said = record.outlierCount() == 1
                        && finding.reasons().stream().anyMatch(reason -> reason.kind() == Finding.Kind.CELL);
                if (!finding.outliers().isEmpty() && !said) {
                    lines.add(INDENT + cells(record.outlierCount(), finding.outliers()));
                }
            });
        }
        return lines.stream().map(Terminal::escape).collect(Collectors.joining("\n"));
    }

    private static String headline(VerdictRecord record) {
        Verdict verdict = record.verdict();
        List<String> parts = new ArrayList<>();
        parts.add(IncidentText.time(verdict.time()));
        parts.add(
                switch (verdict.status()) {
                    case WARMING -> "warming";
                    case NORMAL -> "normal ";
                    case ALERT -> "ALERT  ";
                });
        parts.add(record.stream() + " #" + verdict.seq());
        verdict.id().ifPresent(id -> parts.add("id " + id));
        verdict.finding().ifPresent(finding -> {
            parts.add("score " + number(finding.score()) + " (threshold " + number(finding.threshold()) + ")");
            parts.add("weight " + number(finding.weight()));
        });
        if (verdict.incident().orElse(verdict.seq()) != verdict.seq()) {
            parts.add("since #" + verdict.incident().getAsLong());
        }
        verdict.notes().stream().sorted().forEach(note -> parts.add("[" + note(note) + "]"));
        return String.join("  ", parts);
    }

    public static String note(Verdict.Note note) {
        return switch (note) {
            case LATE -> "late, so not learned";
            case ADAPTED -> "this is the new normal";
            case EMPTY -> "every cell is missing";
            case RESHAPED -> "new shape, warming again";
            case SOLVER_FAILED -> "the refit failed numerically";
            case SUPPRESSED -> "a rule held the alert back";
            case QUIET -> "a quiet window held the alert back";
        };
    }

    /**
     * Says each of a finding's reasons. Named cells may be in different units, so their total gives way to the worst of
     * them. Names are not escaped for a terminal.
     */
    public static List<String> reasons(Finding finding) {
        Optional<Finding.Outlier> worst = finding.outliers().stream()
                .findFirst()
                .filter(cell -> !cell.names().isEmpty());
        Predicate<Finding.Reason> byWorst =
                reason -> reason.kind() == Finding.Kind.SLAB && reason.how().isEmpty() && worst.isPresent();
        // If the only outlier has its own reason, naming it again would add nothing.
        boolean said = finding.outliers().size() == 1
                && finding.reasons().stream().anyMatch(reason -> reason.kind() == Finding.Kind.CELL);
        return finding.reasons().stream()
                .filter(reason -> !(said && byWorst.test(reason)))
                .map(reason -> byWorst.test(reason)
                        ? "the whole slab is off its pattern, and at its worst " + cell(worst.get())
                        : reason(reason))
                .toList();
    }

    static String reason(Finding.Reason reason) {
        String position = reason.name()
                .map(name -> "\"" + name + "\"")
                .orElse(
                        reason.index().isPresent()
                                ? "" + reason.index().getAsInt()
                                : reason.cell().toString());
        String subject = switch (reason.kind()) {
            case SLAB -> "the whole slab is off its pattern, and its total";
            case LEVEL -> "the overall level";
            case CELLS -> "a group of cells";
            case CELL, LIMIT -> "cell " + position;
            case ROW, COLUMN, LAYER -> reason.kind().label() + " " + position;
        };
        String value = Numerals.beside(reason.value(), reason.expected());
        String expected = Numerals.beside(reason.expected(), reason.value());
        String against = reason.kind() == Finding.Kind.LIMIT
                ? value + " against a limit of " + expected
                : value + " against " + expected + " expected";
        if (reason.how().isEmpty()) {
            return subject + " is " + reason.direction().label() + ": " + against;
        }
        boolean whole = reason.kind() == Finding.Kind.SLAB;
        return switch (reason.how().get()) {
            case MISSING ->
                whole
                        ? "the whole slab is missing: the stream always had values, and now has none"
                        : subject + " is missing: it always had a value, of about " + number(reason.expected());
            case STUCK ->
                whole
                        ? "the whole slab is stuck: the stream always varied, and now repeats itself exactly"
                        : subject + " is stuck: it always varied, and now stays at " + number(reason.value());
            case DRIFTING -> subject + " is drifting " + reason.direction().label() + ": " + against;
            case CALM ->
                subject + " is calm: it always varied far more than it now does, near " + number(reason.value());
        };
    }

    /** Says one outlier's place, value and expected value. Names in it are not escaped for a terminal. */
    public static String cell(Finding.Outlier cell) {
        return (cell.names().isEmpty() ? cell.index() : cell.names()) + " is "
                + Numerals.beside(cell.value(), cell.expected()) + " against "
                + Numerals.beside(cell.expected(), cell.value()) + " expected";
    }

    private static String cells(long count, List<Finding.Outlier> outliers) {
        return count(count, "outlier")
                + (count > CELLS_SHOWN ? ", the worst: " : ": ")
                + outliers.stream()
                        .limit(CELLS_SHOWN)
                        .map(cell -> (cell.names().isEmpty() ? cell.index() : cell.names()) + " "
                                + Numerals.beside(cell.value(), cell.expected()) + " against "
                                + Numerals.beside(cell.expected(), cell.value()))
                        .collect(Collectors.joining("; "));
    }
}

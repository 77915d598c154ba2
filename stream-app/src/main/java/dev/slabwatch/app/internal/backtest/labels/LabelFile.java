package dev.slabwatch.app.internal.backtest.labels;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.files.spelling.CellText;
import dev.slabwatch.app.internal.input.files.spelling.Spelling;
import dev.slabwatch.app.internal.input.files.spelling.TimeEvidence;
import dev.slabwatch.app.internal.input.files.spelling.Times;
import dev.slabwatch.app.internal.input.files.table.NamedRows;
import dev.slabwatch.model.data.RefusedSlabException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a CSV file with an incident a row. */
public final class LabelFile {
    private static final List<String> FIRST_SEQ = List.of("seq", "from_seq", "start_seq", "seq_from", "seq_start");
    private static final List<String> LAST_SEQ = List.of("to_seq", "end_seq", "seq_to", "seq_end");
    private static final List<String> FIRST_TIME = List.of("from_time", "start_time", "time", "timestamp");
    private static final List<String> LAST_TIME = List.of("to_time", "end_time");
    private static final List<String> FIRST = List.of("from", "start");
    private static final List<String> LAST = List.of("to", "end");
    private static final List<String> STREAM = List.of("stream");

    /** A longer number in a column that may hold either is a time, such as 20260131 or seconds since 1970. */
    private static final String SHORT_NUMBER = "\\d{1,7}";

    private record Written(String place, Optional<String> stream, boolean byTime, String from, String to) {}

    private LabelFile() {}

    /** Returns the labels, or fails at the first row that is not one: leaving it out would falsify the figures. */
    public static List<Label> read(Path file, ZoneId zone, Notes notes) {
        List<String> headers = Stream.of(FIRST_SEQ, LAST_SEQ, FIRST_TIME, LAST_TIME, FIRST, LAST, STREAM)
                .flatMap(List::stream)
                .toList();
        NamedRows table = NamedRows.read(file, headers, notes);
        if (Stream.of(FIRST_SEQ, FIRST_TIME, FIRST).flatMap(List::stream).noneMatch(table.headers()::contains)) {
            throw Failure.badInput("--labels: " + file + " needs a header with seq, or time, or from and to");
        }
        List<Written> rows = table.lines().stream().map(LabelFile::written).toList();
        TimeEvidence evidence = new TimeEvidence();
        rows.stream().filter(Written::byTime).forEach(row -> {
            evidence.see(row.from(), row::place);
            evidence.see(row.to(), row::place);
        });
        Times times;
        try {
            times = evidence.settle(Spelling.UNSTATED, zone, notes);
        } catch (Failure e) {
            throw Failure.badInput("--labels: the times in " + file
                    + " can be read in more than one way; write them as in 2026-05-01T10:00:00Z");
        }
        return rows.stream().map(row -> label(row, times)).toList();
    }

    private static Written written(NamedRows.Line line) {
        Optional<String> seq = cell(line, FIRST_SEQ);
        Optional<String> either = cell(line, FIRST);
        String from = seq.or(() -> either)
                .or(() -> cell(line, FIRST_TIME))
                .orElseThrow(() -> Failure.badInput(line.place() + ": the label has no seq or time"));
        boolean byTime = seq.isEmpty()
                && either.filter(text -> text.matches(SHORT_NUMBER)).isEmpty();
        String to = cell(line, byTime ? LAST_TIME : LAST_SEQ)
                .or(() -> cell(line, LAST))
                .orElse(from);
        return new Written(line.place(), cell(line, STREAM), byTime, from, to);
    }

    private static Label label(Written row, Times times) {
        long from = end(row, row.from(), times);
        long to = end(row, row.to(), times);
        if (to < from) {
            throw Failure.badInput(row.place() + ": the label ends before it starts");
        }
        return new Label(row.place(), row.stream(), row.byTime(), from, to);
    }

    private static long end(Written row, String cell, Times times) {
        if (!row.byTime()) {
            if (!cell.matches("\\d{1,18}(\\.0+)?")) {
                throw Failure.badInput(
                        row.place() + ": " + CellText.quote(cell) + " is not a seq, a whole number from 0");
            }
            return Long.parseLong(cell.replaceFirst("\\..*", ""));
        }
        try {
            return times.parse(cell);
        } catch (RefusedSlabException e) {
            throw Failure.badInput(row.place() + ": " + e.getMessage());
        }
    }

    private static Optional<String> cell(NamedRows.Line line, List<String> headers) {
        return headers.stream()
                .map(header -> line.cells().getOrDefault(header, ""))
                .filter(cell -> !cell.isEmpty())
                .findFirst();
    }
}

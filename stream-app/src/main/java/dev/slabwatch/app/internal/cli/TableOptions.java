package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.internal.config.Aggregate;
import dev.slabwatch.app.internal.config.Condition;
import dev.slabwatch.app.internal.config.MeasureList;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.spelling.DateOrder;
import dev.slabwatch.app.internal.input.files.spelling.Decimal;
import dev.slabwatch.app.internal.input.files.spelling.NumericTime;
import dev.slabwatch.app.internal.input.files.spelling.Spelling;
import dev.slabwatch.app.internal.input.files.table.Columns;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what a CSV or TSV file's columns are, and how its text is written. */
final class TableOptions {
    @Option(
            names = "--time",
            paramLabel = "COL",
            order = 30,
            description = "CSV: the column of times, by header or number.")
    private @Nullable String time;

    @Option(
            names = "--axes",
            paramLabel = "COL",
            split = ",",
            order = 31,
            description =
                    "CSV with a row an event: the one to three columns that name its cell. Needs --time and --every. Without it, a row is a slab.")
    private List<String> axes = new ArrayList<>();

    @Option(
            names = "--value",
            paramLabel = "COL",
            order = 32,
            description = "With --axes: the column of values. Default: a row counts 1.")
    private @Nullable String value;

    @Option(
            names = "--aggregate",
            paramLabel = "HOW",
            order = 33,
            description = "With --axes: sum (the default), count, mean, max, min or last.")
    private @Nullable Aggregate aggregate;

    @Option(
            names = "--measures",
            paramLabel = "LIST",
            order = 33,
            description =
                    "In place of --value: several figures from the same rows, as in 'count,count(status >= 500),p95(latency)'.")
    private @Nullable String measures;

    @Option(
            names = "--where",
            paramLabel = "CONDITION",
            order = 33,
            description = "With --axes or --measures: takes only the rows for which this holds.")
    private @Nullable String where;

    @Option(
            names = "--fold-case",
            order = 34,
            description = "With --axes: puts names in lower case, so that Web and web are one.")
    private boolean foldCase;

    @Option(
            names = "--ignore",
            paramLabel = "COL",
            split = ",",
            order = 35,
            description = "CSV: columns that are not cells.")
    private List<String> ignore = new ArrayList<>();

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            order = 40,
            description =
                    "Such as windows-1252. This and the next five are needed only where the file does not show them.")
    private @Nullable String encoding;

    @Option(names = "--delimiter", paramLabel = "CHAR", order = 41, description = "One character, or tab.")
    private @Nullable String delimiter;

    @Option(names = "--header-line", paramLabel = "N", order = 42, description = "The header's line, or 0 for none.")
    private @Nullable Integer headerLine;

    @Option(names = "--decimal", paramLabel = "MARK", order = 43, description = "point or comma.")
    private @Nullable Decimal decimal;

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            order = 44,
            description = "dmy, mdy or ymd, for dates such as 01/02/03.")
    private @Nullable DateOrder dateOrder;

    @Option(
            names = "--time-unit",
            paramLabel = "UNIT",
            order = 45,
            description = "For times that are numbers: s, ms, us or ns since 1970, excel, or digits (20260131).")
    private @Nullable NumericTime timeUnit;

    boolean anyBesidesAxes() {
        return Stream.of(time, value, aggregate, measures, where).anyMatch(Objects::nonNull)
                || foldCase
                || !ignore.isEmpty()
                || !spelling().equals(Spelling.UNSTATED);
    }

    List<String> axes() {
        return axes;
    }

    Columns columns() {
        return new Columns(
                Optional.ofNullable(time),
                axes,
                Optional.ofNullable(value),
                Optional.ofNullable(aggregate),
                Optional.ofNullable(measures).map(MeasureList::parse),
                Optional.ofNullable(where).map(Condition::parse),
                foldCase,
                ignore);
    }

    Spelling spelling() {
        if (headerLine != null && headerLine < 0) {
            throw Failure.badInput("--header-line is a line's number from 1, or 0 for no header");
        }
        return new Spelling(
                Optional.ofNullable(encoding).map(TableOptions::charset),
                Optional.ofNullable(delimiter).map(TableOptions::character),
                Optional.ofNullable(headerLine),
                Optional.ofNullable(decimal),
                Optional.ofNullable(dateOrder),
                Optional.ofNullable(timeUnit));
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw Failure.badInput(
                    "--encoding is \"" + name + "\", but must be a name such as UTF-8, windows-1252 or GBK");
        }
    }

    private static char character(String text) {
        if (text.equalsIgnoreCase("tab") || text.equals("\\t")) {
            return '\t';
        }
        if (text.length() != 1 || "\"\r\n".contains(text)) {
            throw Failure.badInput(
                    "--delimiter is \"" + text + "\", but must be tab, or one character other than a quote");
        }
        return text.charAt(0);
    }
}

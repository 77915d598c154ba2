package dev.slabwatch.app.internal.input.files.table;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;
import static dev.slabwatch.model.data.RefusedSlabException.overLimit;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.Input;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.files.spelling.CellText;
import dev.slabwatch.app.internal.input.files.spelling.Encodings;
import dev.slabwatch.app.internal.input.files.spelling.Spelling;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.data.RefusedSlabException;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A CSV or TSV file whose encoding, delimiter and header are settled. Its rows can be read any number of times. */
final class Table implements Closeable {
    private static final int HEADERS_LISTED = 40;
    private static final int MAX_NAME_LENGTH = 1000;

    private final Input input;
    private final Charset encoding;
    private final char delimiter;
    private final Optional<Row> header;
    private final long firstLine;
    private final int width;

    /** Reads enough to know the layout. The header is sought where the {@code named} columns are. */
    Table(Input input, Spelling given, List<String> named, Notes notes) throws IOException {
        this.input = input;
        encoding = Encodings.settle(input, given.encoding(), notes);
        TableHead sample;
        try (BufferedReader text = Encodings.reader(input.fromStart(), encoding)) {
            sample = TableHead.take(text, given, named);
        }
        if (sample.rows().isEmpty()) {
            throw Failure.badInput(input.name() + " holds no rows");
        }
        delimiter = sample.delimiter();
        Row top = sample.rows().get(0);
        header = given.headerLine().isEmpty()
                ? sample.header(named)
                : Optional.of(top).filter(row -> given.headerLine().get() > 0);
        Row first = header.orElseGet(
                () -> given.headerLine().isPresent() ? top : sample.rows().get(sample.firstData()));
        firstLine = header.isPresent() ? first.lastLine() + 1 : first.line();
        // A delimiter at the end of every row makes no column.
        width = sample.rows().stream()
                .filter(row -> row.line() >= first.line() && row.size() == first.size())
                .mapToInt(Row::filledSize)
                .max()
                .orElseThrow();
        if (first.line() > top.line()) {
            notes.add(
                    "layout",
                    place(first.line()) + " is taken for the " + (header.isPresent() ? "header" : "first row")
                            + ", and what is above it is passed over, from " + CellText.quote(top.cell(0))
                            + " on; --header-line says otherwise");
        }
    }

    String name() {
        return input.name();
    }

    char delimiter() {
        return delimiter;
    }

    int width() {
        return width;
    }

    boolean hasHeader() {
        return header.isPresent();
    }

    /** Says whether the first line is data. */
    boolean isBare() {
        return firstLine == 1;
    }

    /** Returns a column's header, which may be empty. */
    String header(int column) {
        return header.map(row -> row.cell(column)).orElse("");
    }

    /** Returns the rows below the header. */
    RowReader rows() throws IOException {
        return new RowReader(name(), Encodings.reader(input.fromStart(), encoding), firstLine, delimiter, false);
    }

    /** Shows the action every row that has the right number of cells. */
    void survey(Consumer<Row> action) throws IOException {
        try (RowReader rows = rows()) {
            for (Optional<Row> row = rows.next(); row.isPresent(); row = rows.next()) {
                row.filter(this::fits).ifPresent(action);
            }
        }
    }

    /** Returns the column with this header, in any letter case, or else with this number. */
    int column(String flag, String name) {
        List<Integer> found = find(CellText.clean(name)::equals);
        found = found.isEmpty() ? find(text -> CellText.fold(text).equals(CellText.fold(name))) : found;
        if (found.size() > 1) {
            throw Failure.badInput(flag + ": " + name() + " has " + found.size() + " columns called "
                    + CellText.quote(name) + "; give the number of one, such as " + (found.get(0) + 1));
        }
        if (!found.isEmpty()) {
            return found.get(0);
        }
        if (name.matches("[1-9]\\d{0,8}") && Integer.parseInt(name) <= width) {
            return Integer.parseInt(name) - 1;
        }
        throw Failure.badInput(flag + ": " + name() + " has no column " + CellText.quote(name)
                + (header.isEmpty()
                        ? ", and no header; give a number from 1 to " + width + ", or --header-line"
                        : "; its columns are "
                                + IntStream.range(0, Math.min(width, HEADERS_LISTED))
                                        .mapToObj(column -> CellText.quote(header(column)))
                                        .collect(Collectors.joining(", "))
                                + (width > HEADERS_LISTED ? ", …" : "")));
    }

    /** Throws {@link BadRow} unless the row has a cell for each column. */
    void checkWidth(Row row) {
        if (!fits(row)) {
            throw new BadRow(
                    place(row, Math.min(row.size(), width)),
                    malformed("the row has "
                            + Terminal.count(row.size(), "field") + ", but the table has "
                            + Terminal.count(width, "column")
                            + (row.lastLine() > row.line()
                                    ? "; a quote carries it on to line " + row.lastLine()
                                    : "")));
        }
    }

    /** Returns what the parser makes of a cell, or throws {@link BadRow}. */
    <T> T read(Row row, int column, Function<String, T> parser) {
        try {
            return parser.apply(row.cell(column));
        } catch (RefusedSlabException e) {
            throw new BadRow(place(row, column), e);
        }
    }

    /** Returns the cell, if it can name a position on an axis. */
    static String asName(String cell) {
        if (cell.isEmpty()) {
            throw malformed("the name is missing");
        }
        if (cell.length() > MAX_NAME_LENGTH) {
            throw overLimit("the name " + CellText.quote(cell) + " is longer than " + MAX_NAME_LENGTH + " characters");
        }
        return cell;
    }

    String place(long line) {
        return name() + ", line " + line;
    }

    String place(Row row, int column) {
        return place(row.line()) + ", " + describe(column);
    }

    String describe(int column) {
        return "column " + (column + 1) + (header(column).isEmpty() ? "" : " (" + CellText.quote(header(column)) + ")");
    }

    @Override
    public void close() throws IOException {
        input.close();
    }

    private boolean fits(Row row) {
        return row.size() >= width && row.filledSize() <= width;
    }

    private List<Integer> find(Predicate<String> headerTest) {
        return IntStream.range(0, width)
                .filter(column -> headerTest.test(header(column)))
                .boxed()
                .toList();
    }
}

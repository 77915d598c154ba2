package dev.slabwatch.app.internal.input.files.table;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import dev.slabwatch.app.internal.config.MeasureList;
import dev.slabwatch.app.internal.input.files.sort.TimeSort;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.source.Input;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.files.source.SlabSource;
import dev.slabwatch.app.internal.input.files.spelling.TimeEvidence;
import dev.slabwatch.app.internal.input.files.spelling.Times;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/**
 * A table with a row a slab and a column a cell. With a time column the rows are sorted; without, they come as they
 * stand.
 */
public final class WideForm {
    /** The name of an axis whose positions are a table's columns of numbers. */
    static final String AXIS_OF_COLUMNS = MeasureList.AXIS;

    private static final Pattern DASHES = Pattern.compile("[-–—]*");

    private final Table table;
    private final int[] columns;
    private final Shape shape;
    private final List<List<String>> names;
    private final NumberColumns numbers;
    private final Legend legend;

    private WideForm(Table table, ColumnSurvey survey, boolean hasTime, TableRequest request) {
        this.table = table;
        columns = survey.cellColumns(hasTime);
        shape = Shape.of(columns.length);
        request.limit().check(shape);
        names = List.of(Arrays.stream(columns).mapToObj(table::header).toList());
        if (!table.hasHeader() && request.spelling().headerLine().isEmpty()) {
            request.notes()
                    .add(
                            "layout",
                            table.name()
                                    + " is read as having no header; if its first row is one, give --header-line 1");
        }
        numbers = survey.spellings();
        numbers.settle(request, table.delimiter());
        legend = new Legend(List.of(AXIS_OF_COLUMNS), Map.of(), numbers.units(columns));
    }

    /**
     * Opens a table. Unless its slabs are {@code timed} in another way, a column that is plainly the time is taken for
     * that.
     */
    public static SlabSource open(Input input, TableRequest given, boolean timed) throws IOException {
        Table table = given.open(input);
        Optional<String> named = given.columns().time();
        OptionalInt timeColumn = named.isPresent()
                ? OptionalInt.of(table.column("--time", named.get()))
                : timed
                        ? OptionalInt.empty()
                        : TimeColumn.find(table, given.kept(table).toArray(), given.notes());
        TableRequest request = named.isPresent() ? given : given.unfiltered();
        ColumnSurvey survey = new ColumnSurvey(
                table,
                request.kept(table)
                        .filter(column -> column != timeColumn.orElse(-1))
                        .toArray());
        TimeEvidence evidence = new TimeEvidence();
        table.survey(row -> {
            timeColumn.ifPresent(column -> evidence.see(row.cell(column), () -> table.place(row, column)));
            survey.see(row);
        });
        if (timeColumn.isEmpty()) {
            return new WideForm(table, survey, false, request).new AsTheyStand(table.rows());
        }
        int column = timeColumn.getAsInt();
        Times times = request.settle(evidence, table, column);
        if (table.hasHeader() && (table.hasSeveralHeaders() || survey.textColumns().length > 0)) {
            return new JoinedForm(table, column, times, survey, request);
        }
        WideForm form = new WideForm(table, survey, true, request);
        return form.new ByTime(new SortedRows(table, column, times, request, form::pack), request.notes());
    }

    private double[] values(Row row) {
        if (row.cells().stream().allMatch(cell -> DASHES.matcher(cell).matches())) {
            throw new BadRow(
                    table.place(row, 0),
                    malformed("the row is only dashes, like a rule or a row of units; write NA for missing values"));
        }
        return Arrays.stream(columns)
                .mapToDouble(column -> numbers.read(table, row, column))
                .toArray();
    }

    /** The line comes first, so that rows of one time keep their order. */
    private Optional<byte[]> pack(Row row) {
        byte[] packed = new byte[Long.BYTES + Double.BYTES * columns.length];
        ByteBuffer.wrap(packed).putLong(row.line()).asDoubleBuffer().put(values(row));
        return Optional.of(packed);
    }

    private Slab slab(double[] values) {
        Slab slab = Slab.dense(shape, values).withLegend(legend);
        return table.hasHeader() ? slab.withNames(names) : slab;
    }

    private final class AsTheyStand implements SlabSource {
        private final RowSource rows;

        AsTheyStand(RowSource rows) {
            this.rows = rows;
        }

        @Override
        public Optional<FileEntry> next() throws IOException {
            return rows.next().map(row -> {
                try {
                    table.checkWidth(row);
                    return new FileEntry.Good(table.place(row.line()), Optional.empty(), slab(values(row)));
                } catch (BadRow bad) {
                    return bad.entry();
                }
            });
        }

        @Override
        public void close() throws IOException {
            try (table) {
                rows.close();
            }
        }
    }

    private final class ByTime implements SlabSource {
        private final SortedRows rows;
        private final Notes notes;
        private long lastTime = Long.MIN_VALUE;
        private boolean repeatNoted;

        ByTime(SortedRows rows, Notes notes) {
            this.rows = rows;
            this.notes = notes;
        }

        @Override
        public Optional<FileEntry> next() throws IOException {
            Optional<FileEntry> bad = rows.nextBad();
            return bad.isPresent() ? bad : rows.next().map(this::unpack);
        }

        private FileEntry unpack(TimeSort.Timed row) {
            String place = table.place(row.content().getLong());
            if (row.time() == lastTime && !repeatNoted) {
                repeatNoted = true;
                notes.add(
                        "layout",
                        place
                                + " has the time of another row, and each is a slab; to gather rows into slabs, give --axes and --every");
            }
            lastTime = row.time();
            double[] values = new double[columns.length];
            row.content().asDoubleBuffer().get(values);
            return new FileEntry.Good(place, Optional.empty(), slab(values).withTime(row.time()));
        }

        @Override
        public void close() throws IOException {
            rows.close();
        }
    }
}

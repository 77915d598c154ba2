package dev.slabwatch.app.internal.input.files.table;

import static dev.slabwatch.model.data.RefusedSlabException.overLimit;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Interval;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.files.sort.TimeSort;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.source.Input;
import dev.slabwatch.app.internal.input.files.source.SlabSource;
import dev.slabwatch.app.internal.input.files.spelling.CellText;
import dev.slabwatch.app.internal.input.files.spelling.TimeEvidence;
import dev.slabwatch.app.internal.input.intervals.CellTotals;
import dev.slabwatch.app.internal.input.intervals.GapRule;
import dev.slabwatch.app.internal.input.intervals.Tally;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.schemas.internal.slab.CellLimit;
import dev.slabwatch.schemas.internal.slab.SlabTime;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** A table with a row an event. Rows are gathered into a slab an interval, as the service gathers events. */
public final class LongForm implements SlabSource {
    /** Names beyond this many are not compared for letter case. */
    private static final int NAMES_COMPARED = 20_000;

    /** Stands in a packed row for a measure that it does not count in. No cell of a table is read as infinite. */
    private static final double NOT_COUNTED = Double.NEGATIVE_INFINITY;

    private final Table table;
    private final TableRequest request;
    private final Interval interval;
    private final int[] axes;
    private final RowMeasures measures;
    private final CellLimit limit;
    private final SortedRows rows;
    private final Gaps gaps;
    private final LastInterval lastInterval = new LastInterval();
    private final Map<String, String> spellings = new HashMap<>();
    private boolean caseNoted;
    private long valueless;
    private String firstValueless = "";
    private boolean started;
    private Optional<TimeSort.Timed> pending = Optional.empty();
    private long number;
    private long lastRow;
    private Map<List<String>, CellTotals> previous = Map.of();

    public LongForm(Input input, TableRequest request, Interval interval) throws IOException {
        this.request = request;
        this.interval = interval;
        Columns columns = request.columns();
        table = request.open(input);
        int timeColumn = table.column("--time", columns.time().orElseThrow());
        axes = columns.axes().stream()
                .mapToInt(name -> table.column("--axes", name))
                .toArray();
        measures = new RowMeasures(table, columns);
        limit = request.limit();
        gaps = new Gaps(
                interval,
                GapRule.of(
                        request.config().get(ServiceSettings.MAX_GAP),
                        request.config().detector(),
                        interval),
                !measures.list.anyStands(),
                request.notes());

        TimeEvidence times = new TimeEvidence();

        table.survey(row -> {
            times.see(row.cell(timeColumn), () -> table.place(row, timeColumn));
            measures.see(row);
        });
        measures.settle(request);
        rows = new SortedRows(table, timeColumn, request.settle(times, table, timeColumn), request, this::pack);
    }

    @Override
    public Optional<FileEntry> next() throws IOException {
        Optional<FileEntry> bad = rows.nextBad();
        if (bad.isPresent()) {
            return bad;
        }
        if (!started) {
            start();
        }
        if (pending.isEmpty()) {
            return Optional.empty();
        }
        long start = interval.start(number);
        long end = interval.start(number + 1);
        Tally tally = gather(end);
        boolean unfinished = (measures.list.isAxis() || !measures.list.anyStands())
                && tally.cells() > 0
                && lastInterval.endsEarly(start, end, lastRow)
                && pending.isEmpty();
        if (unfinished) {
            request.notes()
                    .add(
                            "unfinished",
                            "the rows end at " + Instant.ofEpochMilli(lastRow)
                                    + ", partway through the last interval, so its slab can alert only for a rise");
        }
        long own = number;
        number = gaps.after(
                number, pending.stream().mapToLong(TimeSort.Timed::time).findFirst());
        String place = table.name() + ", the interval from " + Instant.ofEpochMilli(start);
        try {
            if (tally.cells() > limit.cells()) {
                throw overLimit("its rows name more than " + limit.cells() + " cells, which is max-cells");
            }
            tally.carryOver(
                    previous,
                    interval,
                    own,
                    request.config().detector().get(DetectorSettings.MAX_NAMES),
                    names -> tally.cells() + measures.list.all().size() <= limit.cells());
            previous = tally.standing();
            Slab slab = tally.slab(SlabTime.check(start));
            slab = slab.withLegend(legend(slab));
            return Optional.of(new FileEntry.Good(place, Optional.empty(), unfinished ? slab.asPartial() : slab));
        } catch (RefusedSlabException e) {
            return Optional.of(new FileEntry.Bad(place, Optional.empty(), e));
        }
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }

    private void start() throws IOException {
        started = true;
        pending = rows.next();
        number = pending.map(row -> interval.number(row.time())).orElse(0L);
        if (valueless > 0) {
            request.notes()
                    .add(
                            "left-out",
                            "left out " + Terminal.count(valueless, "row") + " with no value, the first at "
                                    + firstValueless);
        }
    }

    private Legend legend(Slab slab) {
        return new Legend(
                table.hasHeader()
                        ? measures.list.axisNames(
                                IntStream.of(axes).mapToObj(table::header).toList())
                        : List.of(),
                Map.of(),
                measures.units(slab));
    }

    private Tally gather(long end) throws IOException {
        Tally tally = new Tally(axes.length, measures.list);
        for (; pending.isPresent() && pending.get().time() < end; pending = rows.next()) {
            lastRow = pending.get().time();
            gaps.countRow(lastRow);
            if (tally.cells() <= limit.cells()) {
                unpack(pending.get(), tally);
            }
        }
        return tally;
    }

    /** The line comes first, so that rows of one time keep their order. */
    private Optional<byte[]> pack(Row row) {
        if (!measures.wants(row)) {
            return Optional.empty();
        }
        byte[][] names = new byte[axes.length][];
        int size = Long.BYTES + measures.list.all().size() * Double.BYTES;
        for (int axis = 0; axis < axes.length; axis++) {
            names[axis] = name(row, axes[axis]).getBytes(UTF_8);
            size += Character.BYTES + names[axis].length;
        }
        List<OptionalDouble> values = measures.values(row);
        if (!measures.list.isAxis() && values.get(0).isEmpty()) {
            firstValueless = valueless++ == 0 ? measures.placeOfValue(row) : firstValueless;
            return Optional.empty();
        }
        byte[] packed = new byte[size];
        ByteBuffer out = ByteBuffer.wrap(packed).putLong(row.line());
        values.forEach(value -> out.putDouble(value.orElse(NOT_COUNTED)));
        for (byte[] name : names) {
            out.putChar((char) name.length).put(name);
        }
        return Optional.of(packed);
    }

    private void unpack(TimeSort.Timed row, Tally tally) {
        ByteBuffer packed = row.content().position(Long.BYTES);
        List<OptionalDouble> values = new ArrayList<>();
        while (values.size() < measures.list.all().size()) {
            double value = packed.getDouble();
            values.add(value == NOT_COUNTED ? OptionalDouble.empty() : OptionalDouble.of(value));
        }
        List<String> names = new ArrayList<>();
        while (packed.hasRemaining()) {
            byte[] name = new byte[packed.getChar()];
            packed.get(name);
            names.add(new String(name, UTF_8));
        }
        tally.cell(names).add(values, row.time());
    }

    private String name(Row row, int column) {
        String name = table.read(row, column, Table::asName);
        if (request.columns().foldCase()) {
            return CellText.fold(name);
        }
        if (!caseNoted) {
            String key = column + " " + CellText.fold(name);
            String other = spellings.size() < NAMES_COMPARED ? spellings.putIfAbsent(key, name) : spellings.get(key);
            if (other != null && !other.equals(name)) {
                caseNoted = true;
                request.notes()
                        .add(
                                "case",
                                table.place(row, column) + ": " + CellText.quote(name) + " and " + CellText.quote(other)
                                        + " differ only in letter case or width, and are kept apart; --fold-case makes them one");
            }
        }
        return name;
    }
}

package dev.slabwatch.app.internal.input.intervals;

import dev.slabwatch.app.internal.config.Aggregate;
import dev.slabwatch.app.internal.config.EventMeasure;
import dev.slabwatch.app.internal.config.MeasureList;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one cell has gathered in one interval, with a {@link Total} for each measure that has had a value. Not thread-safe. */
public final class CellTotals {
    private final List<EventMeasure> measures;
    private final @Nullable Total[] totals;
    private final @Nullable Percentiles[] sketches;

    /** The time of the latest event, whether or not any measure took it. */
    private long time = Long.MIN_VALUE;

    public CellTotals(MeasureList list) {
        measures = list.all();
        totals = new @Nullable Total[measures.size()];
        sketches = new @Nullable Percentiles[measures.size()];
    }

    /**
     * Reads what {@link #toBytes} wrote. For each measure that is the count, the amount's scale and unscaled bytes, the time,
     * and for a percentile the sketch's bytes. Numbers take 8 bytes, and byte strings start with their length in 4. A measure
     * that has had no value has the count −1 and the cell's time. Release 0.2.0 had one measure, and left its time out.
     */
    public static CellTotals read(MeasureList list, ByteBuffer stored) {
        CellTotals cell = new CellTotals(list);
        for (int n = 0; n < cell.totals.length; n++) {
            long count = stored.getLong();
            int scale = (int) stored.getLong();
            BigDecimal amount = new BigDecimal(new BigInteger(bytes(stored)), scale);
            long time = stored.hasRemaining() ? stored.getLong() : 0;
            cell.time = Math.max(cell.time, time);
            cell.totals[n] = count < 0 ? null : new Total(count, amount, time);
            if (count > 0 && cell.measures.get(n).quantile().isPresent()) {
                cell.sketches[n] = Percentiles.of(bytes(stored));
            }
        }
        return cell;
    }

    public byte[] toBytes() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (int n = 0; n < totals.length; n++) {
            Total total = Objects.requireNonNullElse(totals[n], new Total(-1, BigDecimal.ZERO, time));
            byte[] unscaled = total.amount().unscaledValue().toByteArray();
            out.writeBytes(ByteBuffer.allocate(3 * Long.BYTES + Integer.BYTES + unscaled.length)
                    .putLong(total.count())
                    .putLong(total.amount().scale())
                    .putInt(unscaled.length)
                    .put(unscaled)
                    .putLong(total.time())
                    .array());
            Optional.ofNullable(sketches[n])
                    .map(Percentiles::toBytes)
                    .ifPresent(sketch -> out.writeBytes(ByteBuffer.allocate(Integer.BYTES + sketch.length)
                            .putInt(sketch.length)
                            .put(sketch)
                            .array()));
        }
        return out.toByteArray();
    }

    /** Takes an event's value for each measure that it counts in. Only {@link Aggregate#LAST} may be given NaN. */
    public void add(List<OptionalDouble> values, long eventTime) {
        time = Math.max(time, eventTime);
        for (int n = 0; n < totals.length; n++) {
            if (values.get(n).isPresent()) {
                double value = values.get(n).getAsDouble();
                Total own = Total.of(value, eventTime);
                Total before = totals[n];
                totals[n] =
                        before == null ? own : before.plus(own, measures.get(n).aggregate());
                if (measures.get(n).quantile().isPresent()) {
                    Percentiles sketch = Objects.requireNonNullElseGet(sketches[n], Percentiles::new);
                    sketch.add(value);
                    sketches[n] = sketch;
                }
            }
        }
    }

    /** Says whether a sum has grown too large for a double. */
    public boolean overflows() {
        return IntStream.range(0, totals.length)
                .anyMatch(n -> measures.get(n).aggregate() == Aggregate.SUM && Double.isInfinite(value(n)));
    }

    long time() {
        return time;
    }

    /** Returns a measure's figure. With no value it is zero for a sum or a count, and otherwise NaN. */
    double value(int measure) {
        EventMeasure how = measures.get(measure);
        Total total = totals[measure];
        Percentiles sketch = sketches[measure];
        if (total == null) {
            return how.aggregate().adds() ? 0 : Double.NaN;
        }
        double value = total.value(how.aggregate());
        return sketch == null ? value : Math.min(value, sketch.at(how.quantile().orElseThrow()));
    }

    /** Takes over each value that stands from an earlier interval, unless this one has had a newer. */
    void inherit(CellTotals earlier) {
        time = Math.max(time, earlier.time);
        for (int n = 0; n < totals.length; n++) {
            if (totals[n] == null && measures.get(n).aggregate() == Aggregate.LAST) {
                totals[n] = earlier.totals[n];
            }
        }
    }

    private static byte[] bytes(ByteBuffer stored) {
        byte[] bytes = new byte[stored.getInt()];
        stored.get(bytes);
        return bytes;
    }
}

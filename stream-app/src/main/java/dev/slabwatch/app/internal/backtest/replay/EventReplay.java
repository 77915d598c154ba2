package dev.slabwatch.app.internal.backtest.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.input.events.Assembler;
import dev.slabwatch.app.internal.input.events.Closing;
import dev.slabwatch.app.internal.input.events.EventRecord;
import dev.slabwatch.app.internal.input.events.Output;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.intake.Arrival;
import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.IOException;
import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Sums one partition's events into slabs as the service did. A slab's source is the last event read before it closed.
 */
final class EventReplay implements Output {
    private static final long END_OF_TIME =
            Instant.parse("9999-01-01T00:00:00Z").toEpochMilli();

    private final Intake intake;
    private final Assembler assembler;
    private final ClosingLog.Cursor closings;
    private final RangeFilter range;
    private VerdictRecord.Source source = new VerdictRecord.Source("", 0, 0);
    private long timestamp;
    private long slabs;

    /** Whether the intervals that now close are still running. */
    private boolean unfinished;

    EventReplay(Config config, int maxSlabBytes, ClosingLog.Cursor closings, RangeFilter range) {
        this.closings = closings;
        this.range = range;
        intake = new Intake(config);
        assembler = new Assembler(config, maxSlabBytes, new HeapStore(), this);
    }

    void accept(ConsumerRecord<byte[], byte[]> record, VerdictRecord.Source place) throws IOException {
        applyClosings(place.offset());
        source = place;
        timestamp = Math.max(0, record.timestamp());
        if (record.value() == null) {
            Arrival arrival = intake.admit(record.key(), null, timestamp);
            if (arrival instanceof Arrival.Tombstone tombstone) {
                assembler.forget(tombstone.stream());
            }
            range.accept(arrival, source, timestamp);
            return;
        }
        intake.checkKey(record.key() == null ? new byte[0] : record.key())
                .ifPresentOrElse(
                        refusal -> range.accept(refusal, source, timestamp),
                        () -> assembler.accept(
                                new String(record.key(), UTF_8),
                                new EventRecord(source, timestamp, new byte[0], record.value()),
                                timestamp));
    }

    /**
     * Closes what is open at the end: first what the wall clock would, and then the intervals that are still running.
     */
    void finish(long endOffset, long now, Notes notes) throws IOException {
        applyClosings(endOffset);
        for (String stream : assembler.streams().stream().sorted().toList()) {
            assembler.close(stream, new Closing(endOffset - 1, now, false));
            long before = slabs;
            unfinished = true;
            assembler.close(stream, new Closing(endOffset - 1, END_OF_TIME, false));
            unfinished = false;
            if (slabs > before) {
                notes.add(
                        "unfinished",
                        "the last interval of stream \"" + stream
                                + "\" is not over, so its slab can alert only for a rise");
            }
        }
    }

    @Override
    public void counted(String stream) {}

    /** The slab goes through its JSON form, as it does in the service. */
    @Override
    public void slab(String stream, Slab slab) {
        slabs++;
        range.accept(
                intake.admit(stream.getBytes(UTF_8), SlabCodec.toJson(unfinished ? slab.asPartial() : slab), timestamp),
                source,
                timestamp);
    }

    @Override
    public void refused(String stream, EventRecord record, Refusal refusal) {
        range.accept(refusal, record.source(), record.timestamp());
    }

    private void applyClosings(long beforeOffset) throws IOException {
        closings.before(beforeOffset, entry -> assembler.close(entry.stream(), entry.closing()));
    }
}

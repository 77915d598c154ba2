package dev.slabwatch.app.internal.backtest.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.input.events.EventDecoder;
import dev.slabwatch.app.internal.input.events.EventRecord;
import dev.slabwatch.app.internal.input.events.Output;
import dev.slabwatch.app.internal.input.events.Route;
import dev.slabwatch.app.internal.input.events.StreamNamer;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.intake.Arrival;
import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.kafka.client.PackedHeaders;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Passes on the slabs that a replay makes from events. A slab's source is the last event read before it closed. */
final class ReplayedSlabs implements Output {
    /** By this time every interval is over. */
    static final long END_OF_TIME = Instant.parse("9999-01-01T00:00:00Z").toEpochMilli();

    private final Intake intake;
    private final StreamNamer namer;
    private final Selection selection;
    private final RangeFilter range;
    private final Set<String> unfinishedStreams = new TreeSet<>();
    private VerdictRecord.Source source = new VerdictRecord.Source("", 0, 0);
    private long timestamp;
    private boolean anySelected;

    /** Whether the intervals that now close are still running. */
    private boolean unfinished;

    ReplayedSlabs(Config config, EventDecoder decoder, Selection selection, RangeFilter range) {
        this.intake = new Intake(config);
        this.namer = new StreamNamer(config, decoder);
        this.selection = selection;
        this.range = range;
    }

    /**
     * Takes the next record, and hands it to one of the receivers if it is an event or a tombstone of a selected
     * stream.
     */
    void route(ConsumerRecord<byte[], byte[]> record, BiConsumer<String, EventRecord> events, Consumer<String> resets) {
        VerdictRecord.Source place = TopicInput.source(record);
        long stamp = Math.max(0, record.timestamp());
        Optional<EventRecord> event = Optional.ofNullable(record.value())
                .map(value -> new EventRecord(place, stamp, PackedHeaders.pack(record.headers()), value));
        Route route = namer.route(record.key(), PackedHeaders.carrier(record.topic(), record.headers()), event);
        String stream = route instanceof Route.ToStream to
                ? to.stream()
                : route instanceof Route.Reset reset ? reset.stream() : null;
        if (!selection.wants(stream == null ? record.key() : stream.getBytes(UTF_8))) {
            return;
        }
        anySelected = true;
        source = place;
        timestamp = stamp;
        if (route instanceof Route.ToStream to) {
            events.accept(to.stream(), event.orElseThrow());
        } else if (route instanceof Route.Reset reset) {
            resets.accept(reset.stream());
            range.accept(new Arrival.Tombstone(reset.stream()), source, timestamp);
        } else if (route instanceof Route.Refused refused) {
            range.accept(refused.refusal(), source, timestamp);
        }
    }

    boolean anySelected() {
        return anySelected;
    }

    /** Runs something that closes the intervals that are still running, and notes whose they are. */
    void closeUnfinished(Runnable closing, Notes notes) {
        unfinished = true;
        closing.run();
        unfinished = false;
        unfinishedStreams.forEach(stream -> notes.add(
                "unfinished",
                "the last interval of stream \"" + stream + "\" is not over, so its slab can alert only for a rise"));
        unfinishedStreams.clear();
    }

    @Override
    public void counted(String stream) {}

    /** The slab goes through its JSON form, as it does in the service. */
    @Override
    public void slab(String stream, Slab slab) {
        if (unfinished) {
            unfinishedStreams.add(stream);
        }
        range.accept(
                intake.admit(
                        stream.getBytes(UTF_8),
                        SlabCodec.toJson(unfinished ? slab.asPartial() : slab),
                        timestamp,
                        false),
                source,
                timestamp);
    }

    @Override
    public void refused(String stream, EventRecord record, Refusal refusal) {
        range.accept(refusal, record.source(), record.timestamp());
    }
}

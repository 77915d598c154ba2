package dev.slabwatch.app.internal.service.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.input.events.Assembler;
import dev.slabwatch.app.internal.input.events.Closing;
import dev.slabwatch.app.internal.input.events.EventRecord;
import dev.slabwatch.app.internal.input.events.Output;
import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.service.state.Resumptions;
import dev.slabwatch.app.internal.service.state.StreamsEventStore;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Runs one partition's {@link Assembler}. Slabs, dead letters and store writes all join the task's transaction. */
final class EventProcessor extends ResumingProcessor implements Output {
    private final Config config;
    private final String topic;
    private final int maxSlabBytes;
    private final DeadLetters deadLetters;
    private final List<Observer> observers;
    private final Intake intake;
    private @Nullable Assembler assembler;
    private QuietWatch quiet = new QuietWatch(0);

    /** The closing that is being applied, if one is. */
    private @Nullable Closing closing;

    EventProcessor(
            Config config,
            String topic,
            Resumptions resumptions,
            int maxSlabBytes,
            DeadLetters deadLetters,
            List<Observer> observers) {
        super(SlabTopology.EVENT_STORE, resumptions);
        this.config = config;
        this.topic = topic;
        this.maxSlabBytes = maxSlabBytes;
        this.deadLetters = deadLetters;
        this.observers = observers;
        this.intake = new Intake(config);
    }

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
        super.init(context);
        assembler = new Assembler(
                config, maxSlabBytes, new StreamsEventStore(context.getStateStore(SlabTopology.EVENT_STORE)), this);
        quiet = new QuietWatch(context.currentSystemTimeMs());
        context.schedule(QuietWatch.TICK, PunctuationType.WALL_CLOCK_TIME, this::closeQuietStreams);
    }

    @Override
    void take(Record<byte[], byte[]> record) {
        long wall = context().currentSystemTimeMs();
        quiet.record(record.timestamp(), wall);
        Optional<Refusal> badKey = intake.checkKey(record.key() == null ? new byte[0] : record.key());
        if (badKey.isPresent()) {
            refuse(record, source(), badKey.get());
            return;
        }
        String stream = new String(record.key(), UTF_8);
        if (record.value() == null) {
            Objects.requireNonNull(assembler).forget(stream);
            context().forward(record.withTimestamp(wall), SlabTopology.MADE_SLABS);
        } else {
            quiet.heard(stream, wall);
            byte[] headers = PackedHeaders.pack(record.headers());
            Objects.requireNonNull(assembler)
                    .accept(stream, new EventRecord(source(), record.timestamp(), headers, record.value()), wall);
        }
    }

    @Override
    public void counted(String stream) {
        observers.forEach(Observer::eventCounted);
    }

    /**
     * The record takes the wall clock's time: with the interval's, retention would delete a backfill's slabs at once.
     */
    @Override
    public void slab(String stream, Slab slab) {
        byte[] json = SlabCodec.toJson(slab);
        Record<byte[], byte[]> record =
                new Record<>(stream.getBytes(UTF_8), json, context().currentSystemTimeMs());
        if (json.length <= maxSlabBytes) {
            forward(record, SlabTopology.MADE_SLABS);
            observers.forEach(Observer::intervalClosed);
        } else {
            long offset = closing == null ? source().offset() : closing.afterOffset();
            refuse(
                    record,
                    new VerdictRecord.Source(topic, context().taskId().partition(), offset),
                    Refusal.of(
                            stream,
                            RefusedSlabException.overLimit("the slab that closed here has " + json.length
                                    + " bytes, but max-record-bytes and the slabs topic allow " + maxSlabBytes)));
        }
    }

    @Override
    public void refused(String stream, EventRecord event, Refusal refusal) {
        refuse(
                new Record<>(
                        stream.getBytes(UTF_8),
                        event.value(),
                        event.timestamp(),
                        PackedHeaders.unpack(event.headers())),
                event.source(),
                refusal);
    }

    private void closeQuietStreams(long wall) {
        Assembler running = Objects.requireNonNull(assembler);
        Set<String> streams = running.streams();
        long now = quiet.tick(wall, streams);
        for (String stream : streams) {
            if (quiet.isQuiet(stream, wall, running.closeAfter(stream))) {
                closing = running.closingAt(stream, now);
                try {
                    running.close(stream, closing);
                } finally {
                    closing = null;
                }
            }
        }
    }

    private void refuse(Record<byte[], byte[]> record, VerdictRecord.Source origin, Refusal refusal) {
        deadLetters.of(record, origin, refusal).forEach(letter -> forward(letter, SlabTopology.EVENT_DEAD_LETTERS));
        observers.forEach(observer -> observer.refused(refusal, origin));
    }

    private void forward(Record<byte[], byte[]> record, String sink) {
        if (closing != null) {
            record.headers().add(Closing.HEADER, closing.text().getBytes(UTF_8));
        }
        send(record, sink);
    }
}

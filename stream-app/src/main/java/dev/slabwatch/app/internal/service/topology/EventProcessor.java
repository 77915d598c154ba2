package dev.slabwatch.app.internal.service.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.events.Assembler;
import dev.slabwatch.app.internal.input.events.Closing;
import dev.slabwatch.app.internal.input.events.EventRecord;
import dev.slabwatch.app.internal.input.events.Route;
import dev.slabwatch.app.internal.input.events.StreamNamer;
import dev.slabwatch.app.internal.kafka.client.PackedHeaders;
import dev.slabwatch.app.internal.service.state.Resumptions;
import dev.slabwatch.app.internal.service.state.StreamsEventStore;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Runs one partition's {@link Assembler}, for streams that the records' keys name. */
final class EventProcessor extends SummingProcessor {
    private final StreamNamer namer;
    private @Nullable Assembler assembler;
    private IdleStreams quiet = new IdleStreams(0);

    /** The closing that is being applied, if one is. */
    private @Nullable Closing closing;

    EventProcessor(Config config, Surroundings around, Resumptions resumptions) {
        super(SlabTopology.EVENT_STORE, config, around, resumptions);
        this.namer = new StreamNamer(config, around.decoder());
    }

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
        super.init(context);
        assembler = new Assembler(
                config,
                maxSlabBytes,
                around.decoder(),
                new StreamsEventStore(context.getStateStore(SlabTopology.EVENT_STORE)),
                this);
        quiet = new IdleStreams(context.currentSystemTimeMs());
        context.schedule(IdleStreams.TICK, PunctuationType.WALL_CLOCK_TIME, this::closeQuietStreams);
    }

    @Override
    void take(Record<byte[], byte[]> record) {
        long wall = context().currentSystemTimeMs();
        quiet.record(record.timestamp(), wall);
        Optional<EventRecord> event = PackedHeaders.event(record, source());
        Route route = namer.route(record.key(), PackedHeaders.carrier(source().topic(), record.headers()), event);
        if (route instanceof Route.ToStream to) {
            // Events that are left out must not hide that the others have stopped.
            if (Objects.requireNonNull(assembler).accept(to.stream(), event.orElseThrow(), wall)) {
                quiet.heard(to.stream(), wall);
            }
        } else if (route instanceof Route.Reset reset) {
            Objects.requireNonNull(assembler).forget(reset.stream());
            send(record.withKey(reset.stream().getBytes(UTF_8)).withTimestamp(wall), SlabTopology.MADE_SLABS);
        } else if (route instanceof Route.Refused refused) {
            refuse(record, source(), refused.refusal());
        }
    }

    @Override
    VerdictRecord.Source closingPlace() {
        return closing == null
                ? source()
                : new VerdictRecord.Source(
                        config.get(ServiceSettings.EVENTS_TOPIC).orElseThrow(),
                        context().taskId().partition(),
                        closing.afterOffset());
    }

    @Override
    Record<byte[], byte[]> original(String stream, EventRecord event) {
        return new Record<>(
                stream.getBytes(UTF_8), event.value(), event.timestamp(), PackedHeaders.unpack(event.headers()));
    }

    @Override
    void send(Record<byte[], byte[]> record, String sink) {
        if (closing != null) {
            record.headers().add(Closing.HEADER, closing.text().getBytes(UTF_8));
        }
        super.send(record, sink);
    }

    private void closeQuietStreams(long wall) {
        if (around.decoder().isWaiting()) {
            // The partition only seems idle, since its next record may be the one that waits for its schema.
            quiet.record(0, wall);
            return;
        }
        Assembler running = Objects.requireNonNull(assembler);
        Set<String> streams = running.streams();
        long now = quiet.tick(wall, streams);
        Optional<Long> forgetAfter = config.get(ServiceSettings.FORGET_AFTER);
        for (String stream : streams) {
            if (quiet.isIdle(stream, wall, running.closeAfter(stream))) {
                closing = running.closingAt(stream, now);
                try {
                    running.close(stream, closing);
                } finally {
                    closing = null;
                }
            }
            if (forgetAfter.isPresent() && quiet.isIdle(stream, wall, forgetAfter.get()) && running.isDrained(stream)) {
                running.forget(stream);
            }
        }
    }
}

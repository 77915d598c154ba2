package dev.slabwatch.app.internal.service.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.input.events.EventRecord;
import dev.slabwatch.app.internal.input.events.MergingAssembler;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.kafka.client.PackedHeaders;
import dev.slabwatch.app.internal.service.state.Resumptions;
import dev.slabwatch.app.internal.service.state.StreamsEventStore;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.schemas.VerdictRecord;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Runs the {@link MergingAssembler} of one partition of the repartition topic. */
final class MergingProcessor extends SummingProcessor {
    private static final Duration TICK = Duration.ofMillis(500);

    private @Nullable MergingAssembler assembler;
    private @Nullable RoutedEvent latest;

    MergingProcessor(Config config, Surroundings around, Resumptions resumptions) {
        super(SlabTopology.MERGED_STORE, config, around, resumptions);
    }

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
        super.init(context);
        MergingAssembler running = new MergingAssembler(
                config,
                maxSlabBytes,
                around.decoder(),
                new StreamsEventStore(context.getStateStore(SlabTopology.MERGED_STORE)),
                this,
                context.currentSystemTimeMs());
        assembler = running;
        context.schedule(
                TICK,
                PunctuationType.WALL_CLOCK_TIME,
                wall -> running.advance(around.watermark().getAsLong()));
    }

    @Override
    void take(Record<byte[], byte[]> record) {
        Optional<RoutedEvent> routed = RoutedEvent.of(record);
        if (routed.isEmpty()) {
            refuse(
                    record,
                    source(),
                    new Refusal(
                            Optional.empty(),
                            RefusedSlabException.Kind.MALFORMED.label(),
                            "only Slabwatch may write to its repartition topic; send events to the events-topic"));
            return;
        }
        latest = routed.get();
        Objects.requireNonNull(assembler)
                .accept(
                        new String(record.key(), UTF_8),
                        PackedHeaders.event(latest.record(), latest.origin()).orElseThrow(),
                        context().currentSystemTimeMs());
    }

    @Override
    VerdictRecord.Source closingPlace() {
        return latest == null
                ? new VerdictRecord.Source(
                        config.repartitionTopic().orElseThrow(),
                        context().taskId().partition(),
                        0)
                : latest.origin();
    }

    /** No event is held, so the one that is refused is the one in hand. */
    @Override
    Record<byte[], byte[]> original(String stream, EventRecord event) {
        return Objects.requireNonNull(latest).record();
    }
}

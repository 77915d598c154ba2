package dev.slabwatch.app.internal.service.topology;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.input.events.Route;
import dev.slabwatch.app.internal.input.events.StreamNamer;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.kafka.client.PackedHeaders;
import dev.slabwatch.app.internal.service.state.Resumptions;
import dev.slabwatch.schemas.VerdictRecord;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Sends each event to the repartition topic under its stream's name, so that all of a stream's events meet in one task.
 */
final class RoutingProcessor extends ResumingProcessor {
    private final StreamNamer namer;

    RoutingProcessor(String store, Config config, Surroundings around, Resumptions resumptions) {
        super(store, SlabTopology.ROUTING_DEAD_LETTERS, around, resumptions);
        this.namer = new StreamNamer(config, around.decoder());
    }

    @Override
    void take(Record<byte[], byte[]> record) {
        VerdictRecord.Source origin = source();
        Route route = namer.route(
                record.key(),
                PackedHeaders.carrier(origin.topic(), record.headers()),
                PackedHeaders.event(record, origin));
        if (route instanceof Route.ToStream to && RoutedEvent.fits(record)) {
            send(new RoutedEvent(record, origin).under(to.stream()), SlabTopology.ROUTED_EVENTS);
        } else if (route instanceof Route.Skipped) {
            around.observers().forEach(Observer::eventSkipped);
        } else {
            Refusal refusal = route instanceof Route.Refused refused ? refused.refusal() : RoutedEvent.KEY_TOO_LARGE;
            refuse(record, origin, refusal);
        }
    }
}

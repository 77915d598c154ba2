package dev.slabwatch.app.internal.service;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.events.EventDecoder;
import dev.slabwatch.app.internal.input.events.StreamNamer;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.kafka.cluster.CommitHooks;
import dev.slabwatch.app.internal.kafka.cluster.StreamsClients;
import dev.slabwatch.app.internal.service.notify.Notifier;
import dev.slabwatch.app.internal.text.Terminal;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What runs beside the topology, each only if the settings call for it: schema lookups, the watermark, and
 * notifications.
 */
final class Companions implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Companions.class);

    final EventDecoder decoder;
    final Optional<Notifier> notifier;

    private final Optional<WatermarkWatch> watermarks;
    private final CommitHooks hooks = new CommitHooks();
    private final String slabsTopic;

    /** Whether keys are read too. With {@code event-stream}, that is only so if it names them. */
    private final boolean readsKeys;

    Companions(Config config, Cluster cluster) {
        slabsTopic = config.get(ServiceSettings.SLABS_TOPIC);
        readsKeys = config.get(ServiceSettings.EVENT_STREAM)
                .map(StreamNamer::mayReadKeys)
                .orElse(true);
        decoder = EventDecoder.of(config, true, line -> LOG.warn("{}", Terminal.escape(line)));
        watermarks = config.repartitionTopic().map(topic -> new WatermarkWatch(config, cluster, topic));
        notifier = config.get(ServiceSettings.ALERTMANAGER_URL)
                .map(addresses -> new Notifier(addresses, config.get(ServiceSettings.APPLICATION_ID), hooks));
    }

    long watermark() {
        return watermarks.map(WatermarkWatch::watermark).orElse(0L);
    }

    /** Returns the clients for Kafka Streams, which hold an event back until its schemas are known. */
    StreamsClients clients() {
        return new StreamsClients(
                record -> decoder.registry()
                        .map(registry -> record.topic().equals(slabsTopic)
                                || (registry.isReadyFor(record.value())
                                        && (!readsKeys || registry.isReadyFor(record.key()))))
                        .orElse(true),
                hooks);
    }

    @Override
    public void close() {
        decoder.close();
        watermarks.ifPresent(WatermarkWatch::close);
        notifier.ifPresent(Notifier::close);
    }
}

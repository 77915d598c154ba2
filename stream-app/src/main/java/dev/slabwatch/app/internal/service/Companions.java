package dev.slabwatch.app.internal.service;

import dev.slabwatch.app.internal.board.Board;
import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServerAddress;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.avro.Carrier;
import dev.slabwatch.app.internal.input.avro.SchemaId;
import dev.slabwatch.app.internal.input.events.EventDecoder;
import dev.slabwatch.app.internal.input.events.StreamNamer;
import dev.slabwatch.app.internal.kafka.client.PackedHeaders;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.kafka.cluster.CommitHooks;
import dev.slabwatch.app.internal.kafka.cluster.StreamsClients;
import dev.slabwatch.app.internal.service.notify.Notifier;
import dev.slabwatch.app.internal.text.Terminal;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What runs beside the topology, each only if the settings call for it: schema lookups, the watermark, notifications
 * and the board.
 */
final class Companions implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Companions.class);

    final EventDecoder decoder;
    final Optional<Notifier> notifier;
    final BoardWatch boardWatch;

    private final Optional<WatermarkWatch> watermarks;
    private final CommitHooks hooks = new CommitHooks();
    private final String slabsTopic;
    private final String statusTopic;
    private final String eventsTopic;
    private final Optional<Board> board;

    /** Whether keys are read too. With {@code event-stream}, that is only so if it names them. */
    private final boolean readsKeys;

    /** Takes the board and the address of the page, if it is on. */
    Companions(Config config, Cluster cluster, Optional<Board> board, Optional<String> page) {
        this.board = board;
        boardWatch = new BoardWatch(config, cluster, board);
        statusTopic = Posting.Topic.STATUS.in(config);
        slabsTopic = config.get(ServiceSettings.SLABS_TOPIC);
        eventsTopic = config.get(ServiceSettings.EVENTS_TOPIC).orElse("");
        readsKeys = config.get(ServiceSettings.EVENT_STREAM)
                .map(StreamNamer::mayReadKeys)
                .orElse(true);
        decoder = EventDecoder.of(config, true, line -> LOG.warn("{}", Terminal.escape(line)));
        watermarks = config.repartitionTopic().map(topic -> new WatermarkWatch(config, cluster, topic));
        notifier = config.get(ServiceSettings.ALERTMANAGER_URL)
                .map(addresses -> new Notifier(
                        addresses,
                        config.connections(),
                        config.get(ServiceSettings.APPLICATION_ID),
                        config.get(ServiceSettings.EXTERNAL_URL)
                                .map(ServerAddress::base)
                                .or(() -> page),
                        hooks));
    }

    long watermark() {
        return watermarks.map(WatermarkWatch::watermark).orElse(0L);
    }

    /** Returns the clients for Kafka Streams, which hold an event back until its schemas are known. */
    StreamsClients clients() {
        return new StreamsClients(
                this::isReady, hooks, boardWatch.topics().contains(Posting.Topic.STATUS) ? statusTopic : "");
    }

    /** Puts a posting that has no topic on this instance's board, once it would have been committed. */
    void keepHere(Posting posting) {
        board.ifPresent(own -> hooks.add(() -> own.take(posting)));
    }

    @Override
    public void close() {
        decoder.close();
        boardWatch.close();
        watermarks.ifPresent(WatermarkWatch::close);
        notifier.ifPresent(Notifier::close);
    }

    private boolean isReady(ConsumerRecord<byte[], byte[]> record) {
        if (record.topic().equals(slabsTopic)) {
            return true;
        }
        // An event in the repartition topic has the schemas of the topic that it came from, and its stream's name as
        // its key.
        Carrier carrier = PackedHeaders.carrier(eventsTopic, record.headers());
        return decoder.isReadyFor(record.value(), SchemaId.Part.VALUE, carrier)
                && (!readsKeys
                        || !record.topic().equals(eventsTopic)
                        || decoder.isReadyFor(record.key(), SchemaId.Part.KEY, carrier));
    }
}

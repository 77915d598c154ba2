package dev.slabwatch.app.internal.service.growth;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.events.Assembler;
import dev.slabwatch.app.internal.service.incidents.IncidentBook;
import dev.slabwatch.app.internal.service.state.PartitionState;
import dev.slabwatch.app.internal.service.topology.SlabTopology;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The topic that holds the state of one input topic's partitions. Kafka Streams needs the two to have equally many. */
public record Changelog(String topic, String input, Content content) {

    /** What a changelog's entries are. */
    public enum Content {
        /** Detectors and open incidents. */
        MODELS,
        /** The open intervals of streams of events. */
        INTERVALS,
        /** Nothing but how far each partition has been read. */
        POSITIONS
    }

    /** Returns the changelogs of the service with these settings. */
    public static List<Changelog> all(Config config) {
        List<Changelog> all = new ArrayList<>();
        all.add(of(config, SlabTopology.STORE, config.get(ServiceSettings.SLABS_TOPIC), Content.MODELS));
        config.get(ServiceSettings.EVENTS_TOPIC).ifPresent(events -> {
            Optional<String> routed = config.repartitionTopic();
            if (routed.isPresent()) {
                all.add(of(config, SlabTopology.routingStore(events), events, Content.POSITIONS));
                all.add(of(config, SlabTopology.MERGED_STORE, routed.get(), Content.INTERVALS));
            } else {
                all.add(of(config, SlabTopology.EVENT_STORE, events, Content.INTERVALS));
            }
        });
        return all;
    }

    /** Returns the stream that an entry belongs to, unless it belongs to the partition itself. */
    Optional<String> streamOf(byte[] key) {
        String stream = switch (content) {
            case MODELS -> IncidentBook.streamOf(key).orElseGet(() -> PartitionState.streamOf(key));
            case INTERVALS -> Assembler.streamOf(key);
            case POSITIONS -> "";
        };
        return Optional.of(stream).filter(name -> !name.isEmpty());
    }

    /** Returns an entry's value as it must be in another partition. */
    byte[] moved(byte[] key, byte[] value) {
        return content == Content.INTERVALS ? Assembler.withoutOffsets(key, value) : value;
    }

    private static Changelog of(Config config, String store, String input, Content content) {
        return new Changelog(SlabTopology.changelog(config, store), input, content);
    }
}

package dev.slabwatch.app.internal.service.topology;

import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.input.events.EventDecoder;
import dev.slabwatch.app.internal.service.sources.Sources;
import dev.slabwatch.app.internal.service.state.DetectorCache;
import dev.slabwatch.app.internal.service.state.HeapExhaustions;
import dev.slabwatch.app.internal.service.state.InputTopics;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * What the topology needs of the running service.
 *
 * @param partitions the number that the slabs topic has
 * @param slabBytes the largest message that the slabs topic takes
 * @param deadLetterBytes the same for the dead-letter topic
 * @param watermark gives the newest wall-clock time at which all that was in the events topic has since been summed
 * @param boardTopics those of the board's topics that the service may use
 * @param unposted takes what would have gone to any other
 */
public record Surroundings(
        DetectorCache cache,
        InputTopics topics,
        HeapExhaustions exhaustions,
        Sources sources,
        int partitions,
        int slabBytes,
        int deadLetterBytes,
        EventDecoder decoder,
        LongSupplier watermark,
        Set<Posting.Topic> boardTopics,
        Consumer<Posting> unposted,
        List<Observer> observers) {}

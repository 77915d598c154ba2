package dev.slabwatch.app.internal.cli.demo;

import dev.slabwatch.app.internal.kafka.client.SlabSender;
import dev.slabwatch.app.internal.kafka.client.SourceFeed;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.List;
import java.util.Optional;

/** What the demo sends: an opening, as fast as it can, and then perhaps more at the pace of the clock. */
interface Script {
    /** Sends the next part of the opening, and says whether there was one. */
    boolean sendOpening(SlabSender sender);

    /** Sends whatever has fallen due since the opening. */
    default void sendDue(SlabSender sender) {}

    /** Takes note of a verdict, and returns what is known about its slab that the detector was not told. */
    default Optional<String> explain(VerdictRecord verdict) {
        return Optional.empty();
    }

    /** Returns lines that sum up the opening, once it is judged. */
    default List<String> outcome() {
        return List.of();
    }

    static Script of(SourceFeed feed) {
        return feed::sendNext;
    }
}

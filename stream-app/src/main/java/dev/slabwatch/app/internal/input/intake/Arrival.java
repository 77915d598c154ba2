package dev.slabwatch.app.internal.input.intake;

import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.orders.Reload;
import dev.slabwatch.model.data.Slab;

/** What a record on the slabs topic turned out to be. */
public sealed interface Arrival
        permits Arrival.Accepted, Arrival.Tombstone, Arrival.Ordered, Arrival.Reloaded, ForgetCommand, Refusal {
    /**
     * A slab to judge.
     *
     * @param receivedAt the time that the slab takes if it has none of its own
     */
    record Accepted(String stream, Slab slab, long receivedAt) implements Arrival {}

    /** An operator's command. */
    record Ordered(Order order) implements Arrival {}

    /** A change of the rules. */
    record Reloaded(Reload reload) implements Arrival {}

    /** A request to forget a stream. */
    record Tombstone(String stream) implements Arrival {}
}

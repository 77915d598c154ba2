package dev.slabwatch.app.internal.orders;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.text.IncidentText;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** A quiet command as it holds for one stream, with the first {@code resume} that ends it for all of its cells. */
public record QuietSpell(Order order, Optional<Order> resume) {
    /** Returns the spells of one stream's commands. */
    public static List<QuietSpell> of(List<Order> orders) {
        return orders.stream()
                .filter(order -> order.kind() == Order.Kind.QUIET)
                .map(quiet -> new QuietSpell(
                        quiet,
                        orders.stream()
                                .filter(later -> later.kind() == Order.Kind.RESUME
                                        && later.effective() >= quiet.effective()
                                        && later.from() < quiet.until()
                                        && (later.immediate() || later.at() >= quiet.from())
                                        && (later.cells().isEmpty()
                                                || later.cells().equals(quiet.cells())))
                                .min(Comparator.comparingLong(Order::at))))
                .toList();
    }

    /** Returns its end, in milliseconds since 1970. */
    public long until() {
        return Math.min(order.until(), resume.map(Order::at).orElse(Long.MAX_VALUE));
    }

    /** Says whether it holds now or is still to come, for a stream whose last slab is of this time. */
    public boolean isInForce(long lastTime) {
        return until() > Math.max(order.at(), lastTime)
                && resume.filter(Order::immediate).isEmpty();
    }

    public ObjectNode toJson() {
        return order.toJson()
                .put("until", Instant.ofEpochMilli(until()).toString())
                .retain("cells", "at", "until", "by", "comment");
    }

    /** Says which cells are quiet, and when. */
    public String describe(long lastTime) {
        return (order.cells().isEmpty() ? "all" : order.cells())
                + (order.from() > lastTime ? " from " + IncidentText.time(order.at()) : "")
                + " until " + IncidentText.time(until());
    }
}

package dev.slabwatch.app.internal.orders;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.text.IncidentText;
import java.time.Instant;
import java.util.List;

/** A quiet command as it holds for one stream, with its end brought forward by any {@code resume} of the same cells. */
public record QuietSpell(Order order, long until) {
    /** Returns the spells of one stream's commands, which come in the order of their times. */
    public static List<QuietSpell> of(List<Order> orders) {
        return orders.stream()
                .filter(order -> order.kind() == Order.Kind.QUIET)
                .map(quiet -> new QuietSpell(
                        quiet,
                        orders.stream()
                                .filter(later -> later.kind() == Order.Kind.RESUME
                                        && later.at() >= quiet.at()
                                        && (later.cells().isEmpty()
                                                || later.cells().equals(quiet.cells())))
                                .mapToLong(Order::at)
                                .reduce(quiet.until(), Math::min)))
                .toList();
    }

    /** Says whether it holds now or is still to come, for a stream whose last slab is of this time. */
    public boolean isInForce(long lastTime, long now) {
        boolean resumed = until < order.until() && until <= now;
        return until > Math.max(order.at(), lastTime) && !resumed;
    }

    public ObjectNode toJson() {
        return order.toJson()
                .put("until", Instant.ofEpochMilli(until).toString())
                .retain("cells", "at", "until", "by", "comment");
    }

    /** Says which cells are quiet, and when. */
    public String describe(long lastTime) {
        return (order.cells().isEmpty() ? "all" : order.cells())
                + (order.from() > lastTime ? " from " + IncidentText.time(order.at()) : "")
                + " until " + IncidentText.time(until);
    }
}

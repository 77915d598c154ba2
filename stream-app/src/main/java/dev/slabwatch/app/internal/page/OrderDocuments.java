package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.orders.QuietSpell;
import java.util.List;

/** Writes a stream's commands and quiet windows as the page reads them. */
final class OrderDocuments {
    private static final int MOST_LISTED = 50;

    private OrderDocuments() {}

    /** Adds the latest of these commands, which come in the order of their times, to the stream's document. */
    static void add(ObjectNode stream, List<Order> orders) {
        ArrayNode listed = stream.putArray("commands");
        for (Order order : orders.subList(Math.max(0, orders.size() - MOST_LISTED), orders.size())) {
            ObjectNode row = listed.insertObject(0)
                    .put("command", order.kind().label())
                    .put("at", order.at())
                    .put("cells", order.cells())
                    .put("by", order.by())
                    .put("comment", order.comment());
            if (order.kind() == Order.Kind.QUIET) {
                row.put("until", order.until());
            } else if (order.kind() == Order.Kind.MARK) {
                row.put("incident", order.incident()).put("as", order.real() ? "real" : "expected");
            }
        }
        ArrayNode windows = stream.putArray("quiet");
        QuietSpell.of(orders)
                .forEach(spell -> windows.addObject()
                        .put("from", spell.order().at())
                        .put("until", spell.until())
                        .put("cells", spell.order().cells()));
    }
}

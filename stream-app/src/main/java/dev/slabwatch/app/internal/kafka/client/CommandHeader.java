package dev.slabwatch.app.internal.kafka.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.orders.Order;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** The header that tells a command from a slab in the slabs topic. */
public final class CommandHeader {
    private CommandHeader() {}

    /** Returns the headers of the command with this name. */
    public static Headers of(String command) {
        return new RecordHeaders().add(Order.HEADER, command.getBytes(UTF_8));
    }

    public static boolean isAmong(Headers headers) {
        return headers.lastHeader(Order.HEADER) != null;
    }
}

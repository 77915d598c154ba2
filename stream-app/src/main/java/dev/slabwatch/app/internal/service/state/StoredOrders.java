package dev.slabwatch.app.internal.service.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.Rules;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.orders.OrderLog;
import dev.slabwatch.app.internal.orders.Reload;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Keeps a partition's {@link OrderLog} in its store. A key is two zero bytes, which begin no stream's entries, a tag, and a
 * number (8 bytes): "c" and a count for each command, or "r" and 0 for the last reload. A value is the command's JSON.
 */
public final class StoredOrders {
    private static final byte ORDER = 'c';
    private static final byte RELOAD = 'r';
    private static final int KEY_BYTES = Short.BYTES + 1 + Long.BYTES;
    private static final ObjectMapper JSON = new ObjectMapper();

    private final KeyValueStore<Bytes, byte[]> store;
    private final OrderLog log;
    private final long loadedAt;
    private long next;

    /** Takes up the commands in a store that has just been restored. */
    public StoredOrders(KeyValueStore<Bytes, byte[]> store, Config config) {
        this.store = store;
        this.log = new OrderLog(config.rules());
        this.loadedAt = config.loadedAt();
        try (KeyValueIterator<Bytes, byte[]> entries = store.range(key(ORDER, 0), key(RELOAD, 0))) {
            while (entries.hasNext()) {
                var entry = entries.next();
                ByteBuffer key = ByteBuffer.wrap(entry.key.get()).position(Short.BYTES);
                if (key.get() == ORDER) {
                    log.add(Order.parse(JSON.readTree(entry.value), ""));
                    next = key.getLong() + 1;
                } else {
                    follow(Reload.parse(JSON.readTree(entry.value)));
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw Failure.of("a stored command is damaged", e);
        }
    }

    /** Says whether an entry of the store is one of these. */
    public static boolean isKey(byte[] key) {
        return key.length == KEY_BYTES && key[0] == 0 && key[1] == 0 && (key[2] == ORDER || key[2] == RELOAD);
    }

    public OrderLog log() {
        return log;
    }

    public void add(Order order) {
        if (log.add(order)) {
            store.put(key(ORDER, next++), order.toJson().toString().getBytes(UTF_8));
            if (log.trim(OrderLog.MOST_ORDERS)) {
                store.put(key(ORDER, next - 1 - OrderLog.MOST_ORDERS), null);
            }
        }
    }

    public void add(Reload reload) {
        // Only a replay of the topic needs the rules from before the reload, so they are not stored.
        store.put(
                key(RELOAD, 0),
                new Reload(reload.at(), new Rules(List.of(), List.of()), reload.after())
                        .toJson()
                        .toString()
                        .getBytes(UTF_8));
        follow(reload);
    }

    /** The newer rules win, so an instance that has started since a reload goes by its own file. */
    private void follow(Reload reload) {
        if (reload.at() >= loadedAt) {
            log.use(reload.after());
        }
    }

    private static Bytes key(byte tag, long number) {
        return Bytes.wrap(ByteBuffer.allocate(KEY_BYTES)
                .putShort((short) 0)
                .put(tag)
                .putLong(number)
                .array());
    }
}

package dev.slabwatch.app.internal.backtest.replay;

import dev.slabwatch.app.internal.input.events.EventStore;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Holds a replay's open intervals and held events. */
public final class HeapStore implements EventStore {
    private final NavigableMap<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);

    @Override
    public byte @Nullable [] get(byte[] key) {
        return entries.get(key);
    }

    @Override
    public void put(byte[] key, byte @Nullable [] value) {
        if (value == null) {
            entries.remove(key);
        } else {
            entries.put(key, value);
        }
    }

    @Override
    public void scan(byte[] prefix, BiConsumer<byte[], byte[]> receiver) {
        entries.tailMap(prefix).entrySet().stream()
                .takeWhile(entry -> entry.getKey().length >= prefix.length
                        && Arrays.equals(entry.getKey(), 0, prefix.length, prefix, 0, prefix.length))
                .forEach(entry -> receiver.accept(entry.getKey(), entry.getValue()));
    }
}

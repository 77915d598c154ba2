package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.app.internal.backtest.replay.HeapStore;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** A store that counts what is written to it. */
final class CountingStore implements EventStore {
    private final EventStore entries = new HeapStore();
    long writes;
    long bytesWritten;

    List<byte[]> keys() {
        List<byte[]> keys = new ArrayList<>();
        scan(new byte[0], (key, value) -> keys.add(key));
        return keys;
    }

    @Override
    public byte[] get(byte[] key) {
        return entries.get(key);
    }

    @Override
    public void put(byte[] key, byte[] value) {
        writes++;
        bytesWritten += key.length + (value == null ? 0 : value.length);
        entries.put(key, value);
    }

    @Override
    public void scan(byte[] prefix, BiConsumer<byte[], byte[]> receiver) {
        entries.scan(prefix, receiver);
    }
}

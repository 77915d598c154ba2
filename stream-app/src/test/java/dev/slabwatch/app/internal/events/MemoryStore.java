package dev.slabwatch.app.internal.events;

import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** A store on the heap, which counts what is written to it. */
public final class MemoryStore implements EventStore {
    final NavigableMap<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);
    long writes;
    long bytesWritten;

    @Override
    public byte[] get(byte[] key) {
        return entries.get(key);
    }

    @Override
    public void put(byte[] key, byte[] value) {
        writes++;
        bytesWritten += key.length + (value == null ? 0 : value.length);
        entries.compute(key, (same, old) -> value);
    }

    @Override
    public void scan(byte[] prefix, BiConsumer<byte[], byte[]> receiver) {
        entries.tailMap(prefix).entrySet().stream()
                .takeWhile(entry -> Arrays.equals(Arrays.copyOf(entry.getKey(), prefix.length), prefix))
                .forEach(entry -> receiver.accept(entry.getKey(), entry.getValue()));
    }
}

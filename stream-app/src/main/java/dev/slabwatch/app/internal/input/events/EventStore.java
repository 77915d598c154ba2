package dev.slabwatch.app.internal.input.events;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Where an {@link Assembler} keeps its state: a map from bytes to bytes. */
public interface EventStore {
    byte @Nullable [] get(byte[] key);

    /** Deletes the entry if the value is null. */
    void put(byte[] key, byte @Nullable [] value);

    /** Hands over the key and value of each entry whose key starts so. The receiver does not change the store. */
    void scan(byte[] prefix, BiConsumer<byte[], byte[]> receiver);
}

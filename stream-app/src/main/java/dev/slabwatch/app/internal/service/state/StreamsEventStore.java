package dev.slabwatch.app.internal.service.state;

import dev.slabwatch.app.internal.input.events.EventStore;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Keeps one partition's open intervals in a store of Kafka Streams. */
public final class StreamsEventStore implements EventStore {
    private final KeyValueStore<Bytes, byte[]> store;

    public StreamsEventStore(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        return store.get(Bytes.wrap(key));
    }

    @Override
    public void put(byte[] key, byte @Nullable [] value) {
        store.put(Bytes.wrap(key), value);
    }

    @Override
    public void scan(byte[] prefix, BiConsumer<byte[], byte[]> receiver) {
        try (KeyValueIterator<Bytes, byte[]> entries =
                prefix.length == 0 ? store.all() : store.prefixScan(prefix, new ByteArraySerializer())) {
            entries.forEachRemaining(entry -> {
                if (!ReadPosition.isKey(entry.key)) {
                    receiver.accept(entry.key.get(), entry.value);
                }
            });
        }
    }
}

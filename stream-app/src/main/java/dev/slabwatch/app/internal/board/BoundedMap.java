package dev.slabwatch.app.internal.board;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A map within a budget of bytes, from which the entries that were put longest ago fall out. Not thread-safe. */
final class BoundedMap<V> {
    private record Sized<V>(V value, long bytes) {}

    private final Map<String, Sized<V>> oldestFirst = new LinkedHashMap<>();
    private final long budget;
    private final Consumer<V> onLeaving;
    private long bytes;

    /** {@code onLeaving} hears of each value that falls out, is removed or is replaced. */
    BoundedMap(long budget, Consumer<V> onLeaving) {
        this.budget = budget;
        this.onLeaving = onLeaving;
    }

    void put(String key, V value, long size) {
        remove(key);
        bytes += size;
        while (bytes > budget && !oldestFirst.isEmpty()) {
            remove(oldestFirst.keySet().iterator().next());
        }
        oldestFirst.put(key, new Sized<>(value, size));
    }

    void remove(String key) {
        Sized<V> gone = oldestFirst.remove(key);
        if (gone != null) {
            bytes -= gone.bytes();
            onLeaving.accept(gone.value());
        }
    }

    Optional<V> get(String key) {
        return Optional.ofNullable(oldestFirst.get(key)).map(Sized::value);
    }

    Stream<V> values() {
        return oldestFirst.values().stream().map(Sized::value);
    }
}

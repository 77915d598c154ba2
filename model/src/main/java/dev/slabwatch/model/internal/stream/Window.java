package dev.slabwatch.model.internal.stream;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.RandomAccess;

/** A list of entries that knows how much heap they take, since a service asks that after every slab. */
public final class Window extends AbstractList<Entry> implements RandomAccess {
    private final List<Entry> entries = new ArrayList<>();
    private long bytes;

    public long bytes() {
        return bytes;
    }

    /** Drops the oldest entries, so that at most this many are left. */
    public void keepLatest(long count) {
        while (size() > count) {
            remove(0);
        }
    }

    @Override
    public int size() {
        return entries.size();
    }

    @Override
    public Entry get(int index) {
        return entries.get(index);
    }

    @Override
    public void add(int index, Entry entry) {
        entries.add(index, entry);
        bytes += entry.bytes();
    }

    @Override
    public Entry set(int index, Entry entry) {
        Entry old = entries.set(index, entry);
        bytes += entry.bytes() - old.bytes();
        return old;
    }

    @Override
    public Entry remove(int index) {
        Entry old = entries.remove(index);
        bytes -= old.bytes();
        return old;
    }
}

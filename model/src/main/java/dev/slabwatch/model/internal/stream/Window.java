package dev.slabwatch.model.internal.stream;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.RandomAccess;

/**
 * A list of observations, oldest first. It keeps a running total of their heap, which the service asks for after every
 * slab.
 */
public final class Window extends AbstractList<Observation> implements RandomAccess {
    private final List<Observation> observations = new ArrayList<>();
    private long bytes;

    public long bytes() {
        return bytes;
    }

    /** Drops the oldest observations, so that at most this many are left. */
    public void keepLatest(long count) {
        while (size() > count) {
            remove(0);
        }
    }

    @Override
    public int size() {
        return observations.size();
    }

    @Override
    public Observation get(int index) {
        return observations.get(index);
    }

    @Override
    public void add(int index, Observation observation) {
        observations.add(index, observation);
        bytes += observation.bytes();
    }

    @Override
    public Observation set(int index, Observation observation) {
        Observation old = observations.set(index, observation);
        bytes += observation.bytes() - old.bytes();
        return old;
    }

    @Override
    public Observation remove(int index) {
        Observation old = observations.remove(index);
        bytes -= old.bytes();
        return old;
    }
}

package dev.slabwatch.model.internal.stream;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A list of observations, oldest first. An observation that follows the one before it in the list does not hold that
 * slab again, and so loses it when that leaves. The list keeps a running total of its heap, which the service asks for
 * after every slab.
 */
public final class Window extends AbstractList<Observation> implements RandomAccess {
    private final List<KeptSlab> slabs = new ArrayList<>();
    private final List<Admission> admissions = new ArrayList<>();

    /** For each slab that does not follow its neighbour, by its seq, the slab that came before it. */
    private final Map<Long, KeptSlab> outsiders = new HashMap<>();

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

    /** Adds observations in the order of their seqs, but for those that are here already. */
    public void merge(List<Observation> others) {
        SortedMap<Long, Observation> bySeq = new TreeMap<>();
        Stream.concat(others.stream(), stream()).forEach(slab -> bySeq.put(slab.seq(), slab));
        List<Observation> all = List.copyOf(bySeq.values());
        clear();
        addAll(all);
    }

    /** Says whether any slab is packed with this quantiser. */
    boolean uses(Quantiser quantiser) {
        return Stream.concat(slabs.stream(), outsiders.values().stream())
                .anyMatch(slab -> slab instanceof PackedSlab packed
                        && packed.form().quantiser().since() == quantiser.since());
    }

    /** Replaces a slab by another form of itself. */
    void repack(int index, KeptSlab packed) {
        bytes += packed.bytes() - slabs.set(index, packed).bytes();
    }

    @Override
    public int size() {
        return slabs.size();
    }

    @Override
    public Observation get(int index) {
        KeptSlab own = slabs.get(index);
        return new Observation(
                own, follows(index, own) ? slabs.get(index - 1) : outsiders.get(own.seq()), admissions.get(index));
    }

    @Override
    public boolean add(Observation observation) {
        KeptSlab before = observation.before();
        if (before != null && !follows(size(), observation.own())) {
            outsiders.put(observation.seq(), before);
            bytes += before.bytes();
        }
        bytes += observation.own().bytes() + observation.admission().bytes();
        admissions.add(observation.admission());
        return slabs.add(observation.own());
    }

    @Override
    public Observation remove(int index) {
        Observation old = get(index);
        KeptSlab before = outsiders.remove(old.seq());
        bytes -= admissions.remove(index).bytes() + slabs.remove(index).bytes() + (before == null ? 0 : before.bytes());
        return old;
    }

    private boolean follows(int index, KeptSlab slab) {
        return index > 0 && slabs.get(index - 1).seq() == slab.seq() - 1;
    }
}

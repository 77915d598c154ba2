package dev.slabwatch.app.internal.service.metrics;

import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.data.Verdict;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The streams that this instance has judged. The first to come get a tally each, and the rest are only counted. */
final class StreamTable {
    private static final Logger LOG = LoggerFactory.getLogger(StreamTable.class);

    /** Counting streams takes their names, and a producer that puts an id in the key makes new names for ever. */
    private static final int MOST_UNLABELLED = 100_000;

    private final int cap;
    private final long windowMillis;
    private final Map<String, StreamTally> tallies = new HashMap<>();

    /** The partitions that each stream has arrived on: one, unless its producers disagree. */
    private final Map<String, BitSet> partitions = new HashMap<>();

    private boolean warnedOfCap;

    StreamTable(int cap, long windowMillis) {
        this.cap = cap;
        this.windowMillis = windowMillis;
    }

    /** Returns false if the stream is over the cap. */
    synchronized boolean add(int partition, String stream, Verdict verdict, long now) {
        StreamTally tally = tallies.get(stream);
        if (tally == null && tallies.size() < cap) {
            tally = new StreamTally(windowMillis);
            tallies.put(stream, tally);
        }
        if (tally != null || unlabelled() < MOST_UNLABELLED) {
            place(stream, partition);
        }
        if (tally == null) {
            warnOfCap();
            return false;
        }
        tally.add(verdict, now);
        return true;
    }

    synchronized void forget(String stream) {
        tallies.remove(stream);
        partitions.remove(stream);
    }

    synchronized void close(int partition) {
        partitions.values().forEach(seen -> seen.clear(partition));
        partitions.values().removeIf(BitSet::isEmpty);
        tallies.keySet().retainAll(partitions.keySet());
    }

    synchronized int labelled() {
        return tallies.size();
    }

    synchronized int unlabelled() {
        return partitions.size() - tallies.size();
    }

    synchronized List<StreamTally.Reading> read(long now) {
        return tallies.entrySet().stream()
                .map(entry -> entry.getValue().read(entry.getKey(), now))
                .toList();
    }

    private void place(String stream, int partition) {
        BitSet seen = partitions.computeIfAbsent(stream, name -> new BitSet());
        if (seen.get(partition)) {
            return;
        }
        seen.set(partition);
        if (seen.cardinality() == 2) {
            LOG.warn(
                    "stream \"{}\" arrives on partitions {} and has a model in each; give all its producers the same"
                            + " partitioner (for kcat and librdkafka, partitioner=murmur2_random)",
                    Terminal.escape(stream),
                    seen.stream().boxed().toList());
        }
    }

    private void warnOfCap() {
        if (!warnedOfCap && cap > 0) {
            LOG.warn("metrics-max-streams is {}: further streams are judged, but get no metrics of their own", cap);
        }
        warnedOfCap = true;
    }
}

package dev.slabwatch.app.internal.service.incidents;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.service.state.ReadPosition;
import dev.slabwatch.model.Incidents;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Verdict;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The open incidents of one partition. They are kept in its store, so whichever instance has the partition after a
 * restart or a takeover goes on with them. An entry's key is four zero bytes, which begin no stream's entries, and then
 * the stream's name. Its value is a {@link TrackedIncident} as JSON. Not thread-safe.
 *
 * <p>An incident that the wall clock has ended as silent is kept too, until its stream's next slab. The slabs may only
 * have been held up on their way, and then the incident goes on, as it does in a replay.
 */
public final class IncidentBook {
    private static final String PREFIX = "\0\0\0\0";

    /** Hears of an incident after each slab of it, and when it ends. */
    public interface Listener {
        /** {@code changed} is false if its record is as it was, and only the stream has moved on. */
        void accept(TrackedIncident incident, boolean changed);
    }

    /** {@code heard} is the wall clock's time of the stream's last slab, or of the partition's arrival here. */
    private record Kept(TrackedIncident tracked, long heard) {}

    private final KeyValueStore<Bytes, byte[]> store;
    private final Listener listener;
    private final Map<String, Kept> streams = new HashMap<>();

    /** Takes up the incidents in a store that has just been restored. */
    public IncidentBook(KeyValueStore<Bytes, byte[]> store, Listener listener, long now) {
        this.store = store;
        this.listener = listener;
        try (KeyValueIterator<Bytes, byte[]> entries = store.prefixScan(key("").get(), new ByteArraySerializer())) {
            while (entries.hasNext()) {
                var entry = entries.next();
                if (!ReadPosition.isKey(entry.key)) {
                    TrackedIncident tracked = TrackedIncident.decode(entry.value);
                    streams.put(tracked.stream(), new Kept(tracked, now));
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw Failure.of("a stored incident is damaged", e);
        }
    }

    public List<TrackedIncident> open() {
        return streams.values().stream()
                .map(Kept::tracked)
                .filter(tracked -> tracked.incident().isOpen())
                .toList();
    }

    /** Takes a stream's next slab, the usual time between its slabs, and whether it is from a source's backfill. */
    public void add(String stream, Judgement slab, long interval, boolean backfill, long now) {
        Verdict verdict = slab.verdict();
        Kept kept = streams.get(stream);
        if (verdict.notes().contains(Verdict.Note.LATE) || (kept == null && verdict.status() != Verdict.Status.ALERT)) {
            return;
        }
        Optional<TrackedIncident> before = Optional.ofNullable(kept).flatMap(own -> resumed(own.tracked(), slab, now));
        List<Incident> changes = Incidents.after(before.map(TrackedIncident::incident), slab);
        if (changes.isEmpty()) {
            before.ifPresent(same -> put(same.with(same.incident(), verdict.time()), false, now));
        }
        for (Incident next : changes) {
            Optional<TrackedIncident> known =
                    before.filter(own -> own.incident().first().equals(next.first()));
            TrackedIncident tracked =
                    known.isPresent() && known.get().incident().peakScore() >= next.peakScore()
                            ? known.get().with(next, verdict.time())
                            : TrackedIncident.atWorst(
                                    stream,
                                    next,
                                    verdict.finding().orElseThrow(),
                                    interval,
                                    known.map(TrackedIncident::past).orElse(true));
            if (!backfill && next.last().seq() == verdict.seq()) {
                tracked = tracked.live();
            }
            if (next.isOpen()) {
                put(tracked, true, now);
            } else {
                remove(stream);
                listener.accept(tracked, true);
            }
        }
    }

    /** Ends the incidents of the streams that have sent nothing for too long, by the wall clock. */
    public void endSilent(long now) {
        streams.values().stream()
                .filter(kept -> kept.tracked().incident().isOpen()
                        && now - kept.heard()
                                > Incident.longestSilence(kept.tracked().interval()))
                .toList()
                .forEach(kept -> put(silenced(kept.tracked()), true, kept.heard()));
    }

    /** Ends the incident of a stream whose state is deleted, if it has one. */
    public void forget(String stream) {
        Kept kept = streams.get(stream);
        if (kept != null) {
            remove(stream);
            if (kept.tracked().incident().isOpen()) {
                listener.accept(silenced(kept.tracked()), true);
            }
        }
    }

    /** Returns the stream of a key of the store, if the key is that of an incident. */
    public static Optional<String> streamOf(byte[] key) {
        String text = new String(key, UTF_8);
        return text.startsWith(PREFIX) ? Optional.of(text.substring(PREFIX.length())) : Optional.empty();
    }

    /**
     * Returns the incident that is open before this slab. If the wall clock ended it as silent but the slabs' own times show no break, it
     * is reopened and stored. If they do show a break, its entry is deleted.
     */
    private Optional<TrackedIncident> resumed(TrackedIncident tracked, Judgement slab, long now) {
        if (tracked.incident().isOpen()) {
            return Optional.of(tracked);
        }
        if (slab.incident().afterBreak()) {
            remove(tracked.stream());
            return Optional.empty();
        }
        TrackedIncident reopened = tracked.with(
                Incidents.reopened(tracked.incident()), slab.verdict().time());
        put(reopened, true, now);
        return Optional.of(reopened);
    }

    private static TrackedIncident silenced(TrackedIncident open) {
        return open.with(Incidents.ended(open.incident(), Incident.Ending.SILENT), open.seen());
    }

    private void put(TrackedIncident tracked, boolean changed, long heard) {
        streams.put(tracked.stream(), new Kept(tracked, heard));
        store.put(key(tracked.stream()), tracked.encode());
        listener.accept(tracked, changed);
    }

    private void remove(String stream) {
        streams.remove(stream);
        store.put(key(stream), null);
    }

    private static Bytes key(String stream) {
        return Bytes.wrap((PREFIX + stream).getBytes(UTF_8));
    }
}

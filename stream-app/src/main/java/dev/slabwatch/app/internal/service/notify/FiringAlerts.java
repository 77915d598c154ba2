package dev.slabwatch.app.internal.service.notify;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Decides what one Alertmanager is to be told, and when. Times are the wall clock's, in milliseconds. Thread-safe. */
final class FiringAlerts {
    /** A stream's slabs may be this far behind the present, plus three intervals. Older ones are history. */
    private static final long LONGEST_DELAY = Duration.ofMinutes(30).toMillis();

    /** Slabs that are at most this far behind are plainly live. */
    private static final long LIVE_DELAY = Duration.ofMinutes(2).toMillis();

    /** Other slabs may be the end of a backfill, which passes through an incident in less time than this. */
    private static final long BACKFILL_PASSES = Duration.ofSeconds(3).toMillis();

    /** An incident ends if its stream has no slab for this long, plus three intervals. */
    private static final long LONGEST_SILENCE = Duration.ofMinutes(10).toMillis();

    /**
     * Alertmanager tells nobody of an alert that is resolved within its group_wait (30 s by default) or group_interval.
     */
    private static final long SHORTEST_FIRING = Duration.ofSeconds(35).toMillis();

    /** An Alertmanager that has been restarted has lost its alerts, and hears of them again after this long. */
    private static final long REPEAT = Duration.ofSeconds(10).toMillis();

    private static final long NEVER = Long.MIN_VALUE;

    /** An incident to post, as firing or as resolved. */
    record Notice(OpenIncident incident, boolean resolved) {}

    private record Key(String stream, long id, long start) {
        static Key of(OpenIncident incident) {
            return new Key(incident.stream(), incident.id(), incident.start());
        }
    }

    private static final class Entry {
        final int partition;
        final long since;
        OpenIncident incident;
        long heard;
        boolean ended;

        /** An earlier owner of the partition may have posted it, or have died just before it could. */
        boolean inherited;

        long firstPosted = NEVER;
        long lastPosted = NEVER;

        Entry(int partition, OpenIncident incident, long now) {
            this.partition = partition;
            this.incident = incident;
            this.since = now;
            this.heard = now;
        }
    }

    private final Map<Key, Entry> entries = new LinkedHashMap<>();

    /** Takes an incident that is open as of its stream's newest committed verdict. */
    synchronized void update(int partition, OpenIncident incident, long now) {
        Entry entry = entries.get(Key.of(incident));
        if (entry != null) {
            entry.incident = incident;
            entry.heard = now;
            entry.ended = false;
        } else if (isWithin(LONGEST_DELAY, incident.seen(), incident, now)) {
            entries.put(Key.of(incident), new Entry(partition, incident, now));
        }
    }

    /** Takes an incident that was open when its partition came to this instance. */
    synchronized void restore(int partition, OpenIncident incident, long now) {
        update(partition, incident, now);
        Optional.ofNullable(entries.get(Key.of(incident))).ifPresent(entry -> entry.inherited = true);
    }

    synchronized void end(OpenIncident incident) {
        Optional.ofNullable(entries.get(Key.of(incident))).ifPresent(entry -> entry.ended = true);
    }

    /** Drops a partition's open incidents without resolving them. */
    synchronized void release(int partition) {
        entries.values().removeIf(entry -> entry.partition == partition && !entry.ended);
    }

    /** Returns what is to be posted now. It stays due until it has been {@link #delivered}. */
    synchronized List<Notice> due(long now) {
        List<Notice> due = new ArrayList<>();
        for (Iterator<Entry> all = entries.values().iterator(); all.hasNext(); ) {
            Entry entry = all.next();
            OpenIncident incident = entry.incident;
            entry.ended |= !isWithin(LONGEST_SILENCE, entry.heard, incident, now);
            if (entry.firstPosted != NEVER) {
                boolean resolved = entry.ended && now - entry.firstPosted >= SHORTEST_FIRING;
                if (resolved || now - entry.lastPosted >= REPEAT) {
                    due.add(new Notice(incident, resolved));
                }
            } else if (isWorthTelling(entry, now)) {
                due.add(new Notice(incident, false));
            } else if (entry.ended) {
                all.remove();
            }
        }
        return due;
    }

    synchronized void delivered(List<Notice> notices, long now) {
        for (Notice notice : notices) {
            entries.computeIfPresent(Key.of(notice.incident()), (key, entry) -> {
                entry.firstPosted = entry.firstPosted == NEVER ? now : entry.firstPosted;
                entry.lastPosted = now;
                return notice.resolved() && entry.ended ? null : entry;
            });
        }
    }

    /**
     * An incident that is already over is told of only if it has just happened, as in a stream of many slabs per
     * second.
     */
    private static boolean isWorthTelling(Entry entry, long now) {
        OpenIncident incident = entry.incident;
        if (entry.ended) {
            return isWithin(LIVE_DELAY, entry.inherited ? entry.since : incident.lastAlertTime(), incident, now);
        }
        return isWithin(LIVE_DELAY, incident.seen(), incident, now) || now - entry.since >= BACKFILL_PASSES;
    }

    /** Says whether a slab of this time comes after a silence that ends the incident. */
    static boolean endsBySilence(OpenIncident incident, long time) {
        return !isWithin(LONGEST_SILENCE, incident.seen(), incident, time);
    }

    private static boolean isWithin(long limit, long time, OpenIncident incident, long now) {
        return now - time <= limit + 3 * incident.interval();
    }
}

package dev.slabwatch.app.internal.service.notify;

import dev.slabwatch.app.internal.service.incidents.TrackedIncident;
import dev.slabwatch.model.data.Incident;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The alerts of one incident: one for each place at fault, up to a cap, and one for whatever has none of its own. Times
 * are the wall clock's, in milliseconds. Not thread-safe.
 */
final class IncidentAlerts {
    /** The most places that fire at once. More alerts than this are no longer read one by one. */
    static final int MOST_PLACES = 10;

    /** Slabs that are at most this far behind, plus three intervals, are plainly live. */
    private static final long LIVE_DELAY = Duration.ofMinutes(2).toMillis();

    /**
     * An incident whose slabs are not live must stay open this long before it is posted. A replay of old slabs passes through
     * one sooner.
     */
    private static final long BACKFILL_PASSES = Duration.ofSeconds(3).toMillis();

    /** An Alertmanager that has been restarted has lost its alerts, and hears of them again after this long. */
    private static final long REPEAT = Duration.ofSeconds(10).toMillis();

    /** An alert that has been posted as firing, and its last notice. */
    private record Firing(Notice notice, long first, long last) {}

    final int partition;

    private final long since;

    /** Whether an earlier owner of the partition may have posted it, or have died just before it could. */
    private final boolean inherited;

    private final Map<Optional<String>, Firing> firing = new LinkedHashMap<>();

    /** The seq up to which each place's trouble has been told of. */
    private final Map<String, Long> told = new HashMap<>();

    private TrackedIncident tracked;
    private boolean posted;

    IncidentAlerts(int partition, TrackedIncident tracked, boolean inherited, long now) {
        this.partition = partition;
        this.tracked = tracked;
        this.inherited = inherited;
        this.since = now;
        tracked.incident().suspects().stream()
                .filter(suspect -> inherited && suspect.ending().isPresent())
                .forEach(suspect -> told.put(suspect.place(), suspect.lastSeq()));
    }

    void update(TrackedIncident changed) {
        tracked = changed;
    }

    boolean isOpen() {
        return tracked.incident().isOpen();
    }

    /** Says whether no alert of the incident is firing. */
    boolean hasNoneFiring() {
        return firing.isEmpty();
    }

    /** Returns what is to be posted now, given how long an alert must fire to be sure to reach its receiver. */
    List<Notice> due(long now, long shortestFiring) {
        List<Notice> due = new ArrayList<>();
        for (Notice wanted : posted || isWorthTelling(now) ? wanted(now) : List.<Notice>of()) {
            Firing alert = firing.get(wanted.place());
            // An alert is always posted as firing first, and is resolved only once it has had time to reach its
            // receiver.
            boolean resolved = alert != null && wanted.resolved() && now - alert.first() >= shortestFiring;
            if (alert == null || resolved || now - alert.last() >= REPEAT) {
                due.add(new Notice(tracked, wanted.suspect(), wanted.further(), resolved));
            }
        }
        return due;
    }

    void delivered(Notice notice, long now) {
        posted = true;
        Stream.concat(notice.suspect().stream(), notice.further().stream())
                .forEach(suspect -> told.put(suspect.place(), suspect.lastSeq()));
        Firing before = firing.remove(notice.place());
        if (!notice.resolved()) {
            firing.put(notice.place(), new Firing(notice, before == null ? now : before.first(), now));
        }
    }

    /** Returns each alert that fires or is to fire. It is marked as resolved if its trouble is over. */
    private List<Notice> wanted(long now) {
        Incident incident = tracked.incident();
        Map<String, Incident.Suspect> places = new LinkedHashMap<>();
        firing.values()
                .forEach(alert -> alert.notice().suspect().ifPresent(suspect -> places.put(suspect.place(), suspect)));
        List<Incident.Suspect> further = new ArrayList<>();
        Firing rest = firing.get(Optional.<String>empty());
        for (Incident.Suspect suspect : incident.suspects()) {
            if (places.containsKey(suspect.place())) {
                places.put(suspect.place(), suspect);
            } else if (suspect.atFault() && (suspect.ending().isEmpty() || isUntold(suspect, now))) {
                if (places.size() < MOST_PLACES) {
                    places.put(suspect.place(), suspect);
                } else {
                    further.add(suspect);
                }
            }
        }
        List<Notice> wanted = new ArrayList<>();
        // A place that others have pushed off the list of suspects is not known to be over until the incident is.
        places.values()
                .forEach(suspect -> wanted.add(new Notice(
                        tracked,
                        Optional.of(suspect),
                        List.of(),
                        suspect.ending().isPresent() || !isOpen())));
        boolean placeless = incident.suspects().stream().noneMatch(Incident.Suspect::atFault);
        if (rest != null || !further.isEmpty() || (placeless && (isOpen() || !posted))) {
            wanted.add(new Notice(tracked, Optional.empty(), further, !isOpen()));
        }
        return wanted;
    }

    /** A place whose fault is already over is told of only if that has just happened, as in a stream of many slabs per second. */
    private boolean isUntold(Incident.Suspect suspect, long now) {
        Incident.Moment last = tracked.incident().last();
        long time = last.time() - (last.seq() - suspect.lastSeq()) * tracked.interval();
        return suspect.lastSeq() > told.getOrDefault(suspect.place(), -1L) && isLive(inherited ? since : time, now);
    }

    /**
     * An open incident is posted at once if its slabs are live, and otherwise once it has stayed open for a moment. An ended one is
     * posted only if it was live. {@link FiringAlerts} has already dropped the incidents of backfills and of old slabs.
     */
    private boolean isWorthTelling(long now) {
        return isOpen()
                ? isLive(tracked.seen(), now) || now - since >= BACKFILL_PASSES
                : isLive(inherited ? since : tracked.incident().last().time(), now);
    }

    private boolean isLive(long time, long now) {
        return now - time <= LIVE_DELAY + 3 * tracked.interval();
    }
}

package dev.slabwatch.app.internal.service.notify;

import dev.slabwatch.app.internal.service.incidents.TrackedIncident;
import dev.slabwatch.model.data.Incident;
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

    private record Key(String stream, Incident.Moment first) {
        static Key of(TrackedIncident tracked) {
            return new Key(tracked.stream(), tracked.incident().first());
        }
    }

    private final Map<Key, IncidentAlerts> incidents = new LinkedHashMap<>();

    /** Takes an incident as it is after its stream's newest committed verdict. */
    synchronized void update(int partition, TrackedIncident tracked, long now) {
        take(partition, tracked, false, now);
    }

    /** Takes an incident that was open when its partition came to this instance. */
    synchronized void inherit(int partition, TrackedIncident tracked, long now) {
        take(partition, tracked, true, now);
    }

    /** Drops a partition's open incidents without resolving them. */
    synchronized void release(int partition) {
        incidents.values().removeIf(alerts -> alerts.partition == partition && alerts.isOpen());
    }

    /** Returns what is to be posted now. It stays due until it has been {@link #delivered}. */
    synchronized List<Notice> due(long now, long shortestFiring) {
        List<Notice> due = new ArrayList<>();
        for (Iterator<IncidentAlerts> all = incidents.values().iterator(); all.hasNext(); ) {
            IncidentAlerts alerts = all.next();
            List<Notice> own = alerts.due(now, shortestFiring);
            due.addAll(own);
            if (own.isEmpty() && !alerts.isOpen() && alerts.hasNoneFiring()) {
                all.remove();
            }
        }
        return due;
    }

    synchronized void delivered(List<Notice> notices, long now) {
        for (Notice notice : notices) {
            Optional.ofNullable(incidents.get(Key.of(notice.tracked())))
                    .ifPresent(alerts -> alerts.delivered(notice, now));
        }
    }

    private void take(int partition, TrackedIncident tracked, boolean inherited, long now) {
        IncidentAlerts known = incidents.get(Key.of(tracked));
        if (known != null) {
            known.update(tracked);
        } else if (!tracked.past() && now - tracked.seen() <= LONGEST_DELAY + 3 * tracked.interval()) {
            incidents.put(Key.of(tracked), new IncidentAlerts(partition, tracked, inherited, now));
        }
    }
}

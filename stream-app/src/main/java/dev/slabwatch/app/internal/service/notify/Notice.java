package dev.slabwatch.app.internal.service.notify;

import dev.slabwatch.app.internal.service.incidents.TrackedIncident;
import dev.slabwatch.model.data.Incident;
import java.util.List;
import java.util.Optional;

/**
 * One alert to post, as firing or as resolved.
 *
 * @param suspect the place that it is for. There is none if it stands for the whole incident, or for the places beyond the cap.
 * @param further the places beyond the cap, if it stands for those
 */
record Notice(
        TrackedIncident tracked, Optional<Incident.Suspect> suspect, List<Incident.Suspect> further, boolean resolved) {
    Optional<String> place() {
        return suspect.map(Incident.Suspect::place);
    }
}

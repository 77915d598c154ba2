package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.Incidents;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Symptom;
import java.util.Optional;

/** The page's documents of an incident. Their times are in milliseconds. */
final class IncidentDocuments {
    /** The most incidents in a stream's table. */
    static final int MOST_LISTED = 300;

    private IncidentDocuments() {}

    /** Returns the incident without its suspects, for a list. */
    static ObjectNode row(Incident incident) {
        ObjectNode row = Json.object()
                .put("id", incident.id())
                .put("first", incident.first().seq())
                .put("last", incident.last().seq())
                .put("start", incident.first().time())
                .put("end", incident.last().time())
                .put("alerts", incident.alerts())
                .put("headline", incident.headline());
        incident.ending().ifPresent(ending -> row.put("ending", ending.label()));
        return row.set("peak", Json.number(incident.peakScore(), 3));
    }

    /** Returns the whole incident, but for its charts. */
    static ObjectNode whole(Incident incident) {
        ObjectNode whole = row(incident).put("adapted", incident.adapted());
        incident.axisNames().forEach(whole.putArray("axisNames")::add);
        incident.labels().forEach(whole.putObject("labels")::put);
        ArrayNode suspects = whole.putArray("suspects");
        for (Incident.Suspect suspect : incident.suspects()) {
            Symptom symptom = suspect.symptom();
            ObjectNode own = suspects.addObject()
                    .put("place", suspect.place())
                    .put("cell", symptom.cell())
                    .put("unit", (symptom.unit() + (symptom.form() == Symptom.Form.GROWTH ? " per slab" : "")).strip())
                    .put("headline", Incidents.headline(incident, suspect))
                    .put("first", suspect.since().seq())
                    .put("since", suspect.since().time())
                    .put("atFault", suspect.atFault());
            suspect.ending().ifPresent(ending -> own.put("ending", ending.label()));
        }
        return whole;
    }

    /** Joins the JSON of a whole incident to that of its charts. */
    static String withCharts(String whole, Optional<String> charts) {
        return "{\"incident\":" + whole + ",\"charts\":" + charts.orElse("{}") + "}";
    }
}

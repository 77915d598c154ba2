package dev.slabwatch.app.internal.service.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.service.incidents.TrackedIncident;
import dev.slabwatch.app.internal.text.IncidentText;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.Incidents;
import dev.slabwatch.model.data.Incident;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Writes a notice as an alert of Alertmanager's API.
 *
 * @param page the address of the page, if there is one to link to
 */
record AlertJson(String application, Optional<String> page) {
    /** A firing alert lapses after this long without word from us, which is time enough for a restart. */
    private static final Duration LAPSE = Duration.ofMinutes(5);

    /** An alert's end is put this far back, so that it is past even if Alertmanager's clock is a little behind. */
    private static final Duration CLOCK_DIFFERENCE = Duration.ofSeconds(5);

    /** The names that every version of Alertmanager takes for a label. Those that start with two underscores are reserved. */
    private static final Pattern LABEL_NAME = Pattern.compile("(?!__)[A-Za-z_][A-Za-z0-9_]*");

    void write(Notice notice, Instant now, ObjectNode alert) {
        TrackedIncident tracked = notice.tracked();
        Incident incident = tracked.incident();
        labels(notice).forEach(alert.putObject("labels")::put);
        Optional<Incident.Ending> ending =
                notice.suspect().flatMap(Incident.Suspect::ending).or(incident::ending);
        String headline = Terminal.escape(headline(notice)
                + ending.map(own -> " (" + IncidentText.ending(own) + ")").orElse(""));
        ObjectNode annotations = alert.putObject("annotations")
                .put("summary", "Stream \"" + Terminal.escape(tracked.stream()) + "\": " + headline)
                .put(
                        "description",
                        headline + "\nAt the incident's worst:\n" + tracked.reasons()
                                + (tracked.cells().isEmpty() ? "" : "\nThe worst cells:\n" + tracked.cells()))
                .put("cells", tracked.cells())
                .put("score", Terminal.number(incident.peakScore()));
        ending.ifPresent(own -> annotations.put("ending", own.label()));
        Instant justPast = now.minus(CLOCK_DIFFERENCE);
        long start = notice.suspect()
                .map(Incident.Suspect::since)
                .orElse(incident.first())
                .time();
        alert.put(
                "startsAt",
                Instant.ofEpochMilli(Math.min(start, justPast.toEpochMilli())).toString());
        alert.put("endsAt", (notice.resolved() ? justPast : now.plus(LAPSE)).toString());
        page.ifPresent(address -> alert.put("generatorURL", address + "/#" + fragment(notice)));
    }

    /** The labels that every alert has win over the stream's, except for its severity. */
    private Map<String, String> labels(Notice notice) {
        Incident incident = notice.tracked().incident();
        Map<String, String> labels = new TreeMap<>(Map.of("severity", "warning"));
        incident.labels().forEach((name, value) -> {
            String valid = name.replaceAll("[^A-Za-z0-9_]", "_");
            if (LABEL_NAME.matcher(valid).matches() && !value.isEmpty()) {
                labels.put(valid, value);
            }
        });
        labels.putAll(Map.of(
                "alertname",
                "SlabwatchIncident",
                "job",
                "slabwatch",
                "application",
                application,
                "stream",
                notice.tracked().stream(),
                "incident",
                Long.toString(incident.id())));
        String axis = incident.axisNames().stream()
                .findFirst()
                .filter(name -> LABEL_NAME.matcher(name).matches() && !labels.containsKey(name))
                .orElse("place");
        notice.place().ifPresent(place -> labels.put(axis, place));
        return labels;
    }

    private static String headline(Notice notice) {
        Incident incident = notice.tracked().incident();
        if (notice.further().isEmpty()) {
            return notice.suspect()
                    .map(suspect -> Incidents.headline(incident, suspect))
                    .orElse(incident.headline());
        }
        return "further places are at fault, among them "
                + notice.further().stream().map(Incident.Suspect::place).collect(Collectors.joining(", "));
    }

    private static String fragment(Notice notice) {
        Incident incident = notice.tracked().incident();
        return "stream=" + URLEncoder.encode(notice.tracked().stream(), UTF_8)
                + "&incident=" + incident.id()
                + "&start=" + incident.first().time()
                + notice.suspect()
                        .map(suspect ->
                                "&cell=" + URLEncoder.encode(suspect.symptom().cell(), UTF_8))
                        .orElse("");
    }
}

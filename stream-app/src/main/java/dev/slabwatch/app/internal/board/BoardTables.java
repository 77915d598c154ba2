package dev.slabwatch.app.internal.board;

import dev.slabwatch.app.internal.text.IncidentText;
import dev.slabwatch.app.internal.text.TextTable;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.schemas.IncidentRecord;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables that the commands {@code streams} and {@code incidents} print. */
public final class BoardTables {
    private BoardTables() {}

    public static List<String> ofStreams(List<StreamEntry> streams, long now) {
        return table(
                List.of("STREAM", "STATUS", "SHAPE", "LAST SLAB", "HEARD", "QUIET", "OPEN INCIDENT"),
                streams.stream()
                        .map(entry -> List.of(
                                entry.last().stream(),
                                entry.label(now),
                                entry.last().shape().toString(),
                                "#" + entry.last().lastSeq() + " "
                                        + IncidentText.time(entry.last().lastTime()),
                                IncidentText.length(now - entry.last().heard()) + " ago",
                                entry.quiet().stream()
                                        .map(spell ->
                                                spell.describe(entry.last().lastTime()))
                                        .collect(Collectors.joining("; ")),
                                entry.open()
                                        .map(incident -> "#" + incident.id() + " " + incident.headline())
                                        .orElse(""))));
    }

    public static List<String> ofIncidents(List<IncidentRecord> incidents) {
        return table(
                List.of("STREAM", "INCIDENT", "STATE", "START", "LENGTH", "ALERTS", "HEADLINE"),
                incidents.stream().map(record -> {
                    Incident incident = record.incident();
                    return List.of(
                            record.stream(),
                            Long.toString(incident.id()),
                            incident.ending().map(Incident.Ending::label).orElse("open"),
                            IncidentText.time(incident.first().time()),
                            IncidentText.length(
                                    incident.last().time() - incident.first().time()),
                            Long.toString(incident.alerts()),
                            incident.headline());
                }));
    }

    private static List<String> table(List<String> heading, Stream<List<String>> rows) {
        return TextTable.of(Stream.concat(Stream.of(heading), rows).toList());
    }
}

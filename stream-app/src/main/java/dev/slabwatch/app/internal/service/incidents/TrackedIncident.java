package dev.slabwatch.app.internal.service.incidents;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.app.internal.text.VerdictText;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.schemas.IncidentCodec;
import dev.slabwatch.schemas.IncidentRecord;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An incident, with what the service needs to notify of it and to end it.
 *
 * @param seen the time of the stream's newest slab, in milliseconds since 1970
 * @param interval the usual time between the stream's slabs
 * @param reasons those of its worst alert, one to a line
 * @param cells the worst cells of that alert, one to a line
 * @param past whether all its alerts are from a source's backfill, so that nobody is notified of it
 */
public record TrackedIncident(
        String stream, Incident incident, long seen, long interval, String reasons, String cells, boolean past) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MOST_CELLS = 5;
    private static final int LONGEST_LINE = 400;

    public IncidentRecord toRecord() {
        return new IncidentRecord(stream, incident);
    }

    /** Returns an incident that has a new worst alert. */
    static TrackedIncident atWorst(String stream, Incident incident, Finding worst, long interval, boolean past) {
        return new TrackedIncident(
                stream,
                incident,
                incident.last().time(),
                interval,
                lines(VerdictText.reasons(worst).stream()),
                lines(worst.outliers().stream().limit(MOST_CELLS).map(VerdictText::cell)),
                past);
    }

    TrackedIncident with(Incident changed, long newest) {
        return new TrackedIncident(stream, changed, newest, interval, reasons, cells, past);
    }

    /** Returns the incident after an alert that is not from a backfill. */
    TrackedIncident live() {
        return new TrackedIncident(stream, incident, seen, interval, reasons, cells, false);
    }

    byte[] encode() {
        return JSON.createObjectNode()
                .put("stream", stream)
                .put("seen", seen)
                .put("interval", interval)
                .put("reasons", reasons)
                .put("cells", cells)
                .put("past", past)
                .putRawValue("record", new RawValue(new String(IncidentCodec.encode(toRecord()), UTF_8)))
                .toString()
                .getBytes(UTF_8);
    }

    /** Reads what {@link #encode} wrote, or what format 2 has in its place. */
    static TrackedIncident decode(byte[] stored) throws IOException {
        JsonNode json = JSON.readTree(stored);
        return new TrackedIncident(
                json.path("stream").asText(),
                json.has("record")
                        ? IncidentCodec.decode(JSON.writeValueAsBytes(json.get("record")))
                                .incident()
                        : ofFormat2(json),
                json.path("seen").asLong(),
                json.path("interval").asLong(),
                json.path("reasons").asText(),
                json.path("cells").asText(),
                json.path("past").asBoolean());
    }

    /** Format 2 has no suspects, and does not count the alerts. It is taken to have had no lull. */
    private static Incident ofFormat2(JsonNode json) {
        Incident.Moment first =
                new Incident.Moment(json.path("id").asLong(), json.path("start").asLong());
        Incident.Moment last = new Incident.Moment(
                json.path("lastAlertSeq").asLong(), json.path("lastAlertTime").asLong());
        return new Incident(
                first.seq(),
                first,
                last,
                last.seq() - first.seq() + 1,
                json.path("peak").asDouble(),
                Optional.empty(),
                false,
                List.of(),
                Map.of(),
                json.path("reasons").asText().lines().findFirst().orElse(""),
                List.of());
    }

    private static String lines(Stream<String> lines) {
        return lines.map(line -> Terminal.escape(Terminal.clip(line, LONGEST_LINE)))
                .collect(Collectors.joining("\n"));
    }
}

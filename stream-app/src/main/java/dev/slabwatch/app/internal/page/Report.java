package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.schemas.IncidentRecord;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gathers a backtest's verdicts in a bounded heap, and writes them as one page. Thread-safe. */
public final class Report {
    private static final int NO_PARTITION = -1;
    private static final int MOST_LABELS = 20_000;
    private static final int MOST_LINES = 30;
    private static final int MOST_FRAMES = 10;

    /** The slabs from {@code first} to {@code last}, both included. */
    public record SeqRange(long first, long last) {}

    private final PageHistory history = new PageHistory(PageHistory.Keep.WORST);
    private final SuspectCharts charts = new SuspectCharts();
    private final NewestFrames frames = new NewestFrames();
    private final ReportedIncidents incidents = new ReportedIncidents();
    private final Map<String, ArrayNode> drills = new LinkedHashMap<>();
    private String source = "";
    private List<String> lines = List.of();
    private long labels;

    /** Adds a verdict, with all that came of its slab. Each stream's must come in order of seq. */
    public void add(VerdictRecord record, Judgement slab) {
        charts.add(record.stream(), slab);
        frames.add(record.stream(), slab);
        history.add(NO_PARTITION, record, slab, true);
    }

    /** Takes an incident after the slab that changed it. {@code last} says that it will not change again. */
    public synchronized void follow(IncidentRecord record, boolean last) {
        charts.follow(NO_PARTITION, record, Optional::empty);
        if (last) {
            incidents.add(record, () -> charts.json(record));
            charts.drop(record.stream());
        }
    }

    /** Marks a stream's labelled incidents. Call it once for the stream, after its last verdict. */
    public synchronized void labels(String stream, List<SeqRange> ranges) {
        history.label(
                stream, ranges.stream().limit(Math.max(0, MOST_LABELS - labels)).toList());
        labels += ranges.size();
    }

    /** Sets what was judged, such as a file's name, and a few lines of plain text to go under it. */
    public synchronized void headline(String source, List<String> lines) {
        this.source = Json.clip(source, 300);
        this.lines = lines.stream()
                .limit(MOST_LINES)
                .map(line -> Json.clip(line, 500))
                .toList();
    }

    /** Adds a row to the table of a stream's drill. {@code blind} says that even an outage was missed there. */
    public synchronized void drilled(String stream, List<String> cells, boolean blind) {
        ArrayNode rows = drills.computeIfAbsent(stream, name -> Json.object().arrayNode());
        cells.stream()
                .map(Json::clip)
                .forEach(rows.addObject().put("blind", blind).putArray("cells")::add);
    }

    public synchronized void write(Path file) throws IOException {
        ObjectNode overview = Json.object().put("source", source);
        ArrayNode notes = overview.putArray("lines");
        lines.forEach(notes::add);
        if (labels > MOST_LABELS) {
            notes.add("The charts mark the first " + MOST_LABELS + " of " + labels + " labelled incidents.");
        }
        if (history.isCrowded()) {
            notes.add("There were more streams than a report holds, so those that alerted were kept first.");
        }
        ObjectNode documents = Json.object();
        ArrayNode streams = overview.putArray("streams");
        documents.set("streams", overview);
        ObjectNode held = documents.putObject("held");
        List<String> filmed = new ArrayList<>();
        history.forEach((name, stream) -> {
            streams.add(summary(name, stream));
            ObjectNode own = held.putObject(name);
            if (filmed.size() < MOST_FRAMES && frames.has(name)) {
                filmed.add(name);
                frames.json(name).ifPresent(json -> own.putRawValue("frame", new RawValue(json)));
            }
            hold(name, stream, own);
        });
        Files.writeString(file, Html.holding(Json.text(documents)));
    }

    private ObjectNode summary(String name, StreamHistory stream) {
        ObjectNode summary = Json.object()
                .put("name", name)
                .put("status", stream.last().status().label())
                .put("shape", stream.last().shape().toString())
                .put("lastSeq", stream.last().seq())
                .put("incidentCount", incidents.count(name));
        incidents.of(name).stream()
                .max(Comparator.comparingDouble(Incident::peakScore))
                .ifPresent(worst -> summary.set("worst", IncidentDocuments.row(worst)));
        return summary;
    }

    /** Adds the documents that the live page would ask for of one stream. */
    private void hold(String name, StreamHistory stream, ObjectNode own) {
        ObjectNode detail = own.putObject("stream")
                .put("incidentCount", incidents.count(name))
                .put("hasFrame", own.has("frame"));
        detail.set("summary", summary(name, stream).without("worst"));
        detail.set("history", stream.toJson());
        Optional.ofNullable(drills.get(name)).ifPresent(rows -> detail.set("drill", rows));
        ArrayNode rows = detail.putArray("incidents");
        ObjectNode whole = own.putObject("incident");
        for (Incident incident : incidents.of(name)) {
            rows.add(IncidentDocuments.row(incident));
            whole.putRawValue(Long.toString(incident.id()), new RawValue(incidents.document(name, incident)));
        }
        ObjectNode alerts = own.putObject("alert");
        stream.incidents()
                .forEach(kept -> kept.keptSeqs()
                        .forEach(seq -> alerts.putRawValue(
                                seq.toString(), new RawValue(kept.alert(seq).orElseThrow()))));
    }
}

package dev.slabwatch.app.internal.backtest;

import com.fasterxml.jackson.core.JsonEncoding;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;

/** What a backtest found, in memory that does not grow with the number of slabs. */
final class BacktestSummary {
    private static final int REFUSALS_LISTED = 100;
    private static final int STREAMS_PRINTED = 5;

    /** Adds fields to the summary. */
    interface Fields {
        void write(JsonGenerator json) throws IOException;
    }

    private record Listed(String place, Refusal refusal) {}

    private final Function<String, Settings> settings;
    private final Map<String, StreamSummary> streams = new TreeMap<>();
    private final List<Listed> listed = new ArrayList<>();
    private long refused;

    BacktestSummary(Function<String, Settings> settings) {
        this.settings = settings;
    }

    void add(VerdictRecord record) {
        streams.computeIfAbsent(record.stream(), stream -> new StreamSummary(stream, settings.apply(stream)))
                .add(record);
    }

    /** Counts an incident of a stream that has had a verdict. */
    void add(String stream, Incident incident) {
        Objects.requireNonNull(streams.get(stream)).add(incident);
    }

    /** Counts a refusal, and says whether it is among the first, which are listed too. */
    boolean add(String place, Refusal refusal) {
        return ++refused <= REFUSALS_LISTED && listed.add(new Listed(place, refusal));
    }

    long slabs() {
        return streams.values().stream().mapToLong(StreamSummary::slabs).sum();
    }

    long alerts() {
        return streams.values().stream().mapToLong(StreamSummary::alerts).sum();
    }

    long incidents() {
        return streams.values().stream().mapToLong(StreamSummary::incidents).sum();
    }

    long refused() {
        return refused;
    }

    /** Says how many records were refused, and why the first was. */
    String cause() {
        return listed.stream()
                .findFirst()
                .map(first -> ": " + Terminal.count(refused, "bad record") + ", the first at " + first.place() + ": "
                        + first.refusal().message())
                .orElse("");
    }

    String totals() {
        return Terminal.count(slabs(), "slab") + " in " + Terminal.count(streams.size(), "stream") + ", "
                + Terminal.count(alerts(), "alert") + " in " + Terminal.count(incidents(), "incident") + ".";
    }

    /** Returns a few lines that are safe to print. */
    String inWords() {
        List<String> lines = new ArrayList<>();
        if (streams.size() != 1) {
            lines.add(totals() + (streams.size() > STREAMS_PRINTED ? " Those with the most alerts:" : ""));
        }
        streams.values().stream()
                .sorted(Comparator.comparingLong(StreamSummary::alerts).reversed())
                .limit(STREAMS_PRINTED)
                .forEach(stream -> lines.add(stream.inWords(streams.size() == 1 ? 3 : 1)));
        if (refused > 0) {
            lines.add("Skipped " + Terminal.count(refused, "bad record") + "; summary.json lists "
                    + (refused > REFUSALS_LISTED ? "the first " + REFUSALS_LISTED : "each") + ".");
        }
        return String.join("\n", lines);
    }

    void write(Path file, List<Notes.Note> notes, Fields more) throws IOException {
        try (JsonGenerator json = new JsonFactory().createGenerator(Files.newOutputStream(file), JsonEncoding.UTF8)) {
            json.useDefaultPrettyPrinter().writeStartObject();
            json.writeNumberField("version", 1);
            json.writeNumberField("slabs", slabs());
            json.writeNumberField("alerts", alerts());
            json.writeNumberField("incidents", incidents());
            json.writeNumberField("refused", refused);
            json.writeArrayFieldStart("streams");
            for (StreamSummary stream : streams.values()) {
                stream.write(json);
            }
            json.writeEndArray();
            more.write(json);
            Notes.write(notes, json);
            json.writeArrayFieldStart("refusals");
            for (Listed entry : listed) {
                json.writeStartObject();
                json.writeStringField("place", entry.place());
                json.writeStringField("reason", entry.refusal().reason());
                json.writeStringField("message", entry.refusal().message());
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }
}

package dev.slabwatch.app.internal.backtest;

import static dev.slabwatch.app.internal.text.Terminal.count;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.slabwatch.app.internal.text.IncidentText;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.app.internal.text.VerdictText;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.Setting;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** One stream's counts, worst alerts and worst incidents. */
final class StreamSummary {
    private static final int WORST_LISTED = 10;

    private final String stream;
    private final Settings settings;
    private final List<VerdictRecord> worst = new ArrayList<>();

    private final List<Incident> worstIncidents = new ArrayList<>();

    private long slabs;
    private long warming;
    private long alerts;
    private long incidents;

    private long solverFailures;

    StreamSummary(String stream, Settings settings) {
        this.stream = stream;
        this.settings = settings;
    }

    void add(VerdictRecord record) {
        Verdict verdict = record.verdict();
        slabs++;
        warming += verdict.status() == Verdict.Status.WARMING ? 1 : 0;
        solverFailures += verdict.notes().contains(Verdict.Note.SOLVER_FAILED) ? 1 : 0;
        if (verdict.status() == Verdict.Status.ALERT) {
            alerts++;
            rank(worst, record, StreamSummary::score);
        }
    }

    void add(Incident incident) {
        incidents++;
        rank(worstIncidents, incident, Incident::peakScore);
    }

    long slabs() {
        return slabs;
    }

    long alerts() {
        return alerts;
    }

    long incidents() {
        return incidents;
    }

    String inWords(int worstPrinted) {
        StringBuilder text = new StringBuilder(Terminal.escape(stream) + ": " + count(slabs, "slab"));
        if (warming == slabs) {
            return text
                    + ", all of them used to warm up. To judge a stream this short, lower warm-up (--set warm-up=N), or make more slabs with a shorter interval.";
        }
        text.append(" (" + warming + " warming), " + count(alerts, "alert") + " in " + count(incidents, "incident"));
        text.append(solverFailures > 0 ? ", " + count(solverFailures, "failed refit") : "");
        text.append(worstIncidents.isEmpty() || worstPrinted == 0 ? "." : ". The worst:");
        worstIncidents.stream()
                .limit(worstPrinted)
                .forEach(incident ->
                        text.append('\n').append(VerdictText.INDENT + Terminal.escape(IncidentText.of(incident))));
        return text.toString();
    }

    void write(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("stream", stream);
        json.writeNumberField("slabs", slabs);
        json.writeNumberField("warming", warming);
        json.writeNumberField("alerts", alerts);
        json.writeNumberField("incidents", incidents);
        json.writeNumberField("solverFailures", solverFailures);
        json.writeArrayFieldStart("worst");
        for (VerdictRecord record : worst) {
            json.writeStartObject();
            json.writeNumberField("seq", record.verdict().seq());
            json.writeStringField(
                    "time", Instant.ofEpochMilli(record.verdict().time()).toString());
            json.writeNumberField("score", score(record));
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeObjectFieldStart("settings");
        for (Setting<?> setting : settings.definitions()) {
            json.writeStringField(setting.name(), settings.text(setting));
        }
        json.writeEndObject();
        json.writeEndObject();
    }

    private static double score(VerdictRecord record) {
        return record.verdict().finding().map(Finding::score).orElse(0.0);
    }

    private static <T> void rank(List<T> ranked, T entry, ToDoubleFunction<T> score) {
        ranked.add(entry);
        ranked.sort(Comparator.comparingDouble(score).reversed());
        ranked.subList(Math.min(WORST_LISTED, ranked.size()), ranked.size()).clear();
    }
}

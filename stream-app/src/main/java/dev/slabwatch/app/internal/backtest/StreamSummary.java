package dev.slabwatch.app.internal.backtest;

import static dev.slabwatch.app.internal.text.Terminal.count;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.app.internal.text.VerdictText;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.Setting;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** One stream's counts and worst alerts. */
final class StreamSummary {
    private static final int WORST_LISTED = 10;

    private final String stream;
    private final Settings settings;
    private final List<VerdictRecord> worst = new ArrayList<>();

    /** The worst alert of each of the worst incidents. */
    private final List<VerdictRecord> peaks = new ArrayList<>();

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

            // A range may begin in the middle of an incident.
            incidents += alerts == 1 || verdict.incident().orElse(verdict.seq()) == verdict.seq() ? 1 : 0;
            rank(worst, record);
            if (peaks.stream().noneMatch(peak -> sharesIncident(peak, record) && score(peak) >= score(record))) {
                peaks.removeIf(peak -> sharesIncident(peak, record));
                rank(peaks, record);
            }
        }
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
        text.append(worst.isEmpty() || worstPrinted == 0 ? "." : ". The worst:");
        peaks.stream().limit(worstPrinted).forEach(record -> text.append('\n').append(VerdictText.of(record)));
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

    private static void rank(List<VerdictRecord> alerts, VerdictRecord alert) {
        alerts.add(alert);
        alerts.sort(Comparator.comparingDouble(StreamSummary::score).reversed());
        alerts.subList(Math.min(WORST_LISTED, alerts.size()), alerts.size()).clear();
    }

    private static boolean sharesIncident(VerdictRecord one, VerdictRecord other) {
        return one.verdict().incident().equals(other.verdict().incident());
    }
}

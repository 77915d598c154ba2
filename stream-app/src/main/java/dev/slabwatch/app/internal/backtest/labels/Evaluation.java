package dev.slabwatch.app.internal.backtest.labels;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.slabwatch.app.internal.text.Terminal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A run's verdicts set against the labels.
 *
 * @param unmatched the labels that cover no scored slab
 */
public record Evaluation(
        Figures all, Map<String, Figures> streams, List<LabelOutcome> incidents, List<Label> unmatched) {
    public long detected() {
        return incidents.stream()
                .filter(incident -> incident.alert().isPresent())
                .count();
    }

    /** Returns the share of the labelled incidents that were detected, or NaN if there are none. */
    public double caught() {
        return (double) detected() / incidents.size();
    }

    /** Returns the mean number of slabs before a detected incident's first alert, or NaN. */
    public double meanDelay() {
        return incidents.stream()
                .flatMap(incident -> incident.delaySlabs().stream())
                .mapToLong(Long::longValue)
                .average()
                .orElse(Double.NaN);
    }

    /** Returns lines of plain text. */
    public List<String> inWords() {
        List<String> lines = new ArrayList<>();
        lines.add("Labels: precision " + Figures.text(all.precision()) + ", recall " + Figures.text(all.recall())
                + ", average precision " + Figures.text(all.averagePrecision()) + ", "
                + Terminal.count(all.falseAlarms(), "false alarm")
                + " in " + Terminal.count(all.slabs(), "scored slab") + ".");
        lines.add("Detected " + detected() + " of " + Terminal.count(incidents.size(), "labelled incident")
                + (detected() == 0
                        ? "."
                        : ", with a mean delay of " + Terminal.number(meanDelay())
                                + (meanDelay() == 1 ? " slab." : " slabs.")));
        lines.add(
                "Share caught " + Figures.text(caught()) + "; " + Terminal.count(all.falseIncidents(), "false incident")
                        + ", or " + Figures.text(all.falseIncidentsPer1000()) + " per 1,000 slabs.");
        lines.add("Of the " + Terminal.count(all.trueIncidents() + all.unlabelledIncidents(), "incident") + " raised, "
                + all.trueIncidents() + " alerted on a labelled slab, and " + all.unlabelledIncidents() + " did not.");
        if (!unmatched.isEmpty()) {
            lines.add("Left out " + Terminal.count(unmatched.size(), "label") + " with no scored slab, the first at "
                    + unmatched.get(0).place() + ".");
        }
        return lines;
    }

    /** Writes the totals into the open object. */
    public void writeTotals(JsonGenerator json) throws IOException {
        all.write(json);
        json.writeNumberField("detected", detected());
        json.writeNumberField("missed", incidents.size() - detected());
        Figures.write(json, "caught", caught());
        Figures.write(json, "meanDelaySlabs", meanDelay());
    }

    public void write(JsonGenerator json) throws IOException {
        json.writeStartObject();
        writeTotals(json);
        json.writeNumberField("unmatched", unmatched.size());
        json.writeArrayFieldStart("streams");
        for (Map.Entry<String, Figures> stream : streams.entrySet()) {
            json.writeStartObject();
            json.writeStringField("stream", stream.getKey());
            stream.getValue().write(json);
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeArrayFieldStart("incidents");
        for (LabelOutcome incident : incidents) {
            incident.write(json);
        }
        json.writeEndArray();
        json.writeEndObject();
    }
}

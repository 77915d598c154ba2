package dev.slabwatch.app.internal.backtest.labels;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Locale;

/**
 * How well alerts and scores match labels, slab by slab. A share of nothing is NaN.
 *
 * @param hits labelled slabs that alerted
 * @param falseAlarms other slabs that alerted
 * @param falseIncidents runs of alerts that came near no label, as {@link FalseIncidents} counts them
 * @param trueIncidents the incidents that have an alert on a labelled slab
 * @param unlabelledIncidents all other incidents
 */
public record Figures(
        long slabs,
        long labelled,
        long hits,
        long falseAlarms,
        long falseIncidents,
        long trueIncidents,
        long unlabelledIncidents,
        double averagePrecision) {
    public double precision() {
        return (double) hits / (hits + falseAlarms);
    }

    public double recall() {
        return (double) hits / labelled;
    }

    public double falseIncidentsPer1000() {
        return 1000 * (double) falseIncidents / (double) slabs;
    }

    public double f1() {
        return 2.0 * hits / (labelled + hits + falseAlarms);
    }

    /** Returns three decimals, or a dash for NaN. */
    public static String text(double share) {
        return Double.isNaN(share) ? "-" : String.format(Locale.ROOT, "%.3f", share);
    }

    /** Writes fields into the open object, with null for NaN. */
    public void write(JsonGenerator json) throws IOException {
        json.writeNumberField("scored", slabs);
        json.writeNumberField("labelled", labelled);
        write(json, "precision", precision());
        write(json, "recall", recall());
        write(json, "averagePrecision", averagePrecision);
        json.writeNumberField("falseAlarms", falseAlarms);
        write(json, "falseAlarmRate", (double) falseAlarms / (slabs - labelled));
        json.writeNumberField("falseIncidents", falseIncidents);
        write(json, "falseIncidentsPer1000", falseIncidentsPer1000());
        json.writeNumberField("trueIncidents", trueIncidents);
        json.writeNumberField("unlabelledIncidents", unlabelledIncidents);
    }

    static void write(JsonGenerator json, String name, double value) throws IOException {
        if (Double.isNaN(value)) {
            json.writeNullField(name);
        } else {
            json.writeNumberField(name, value);
        }
    }
}

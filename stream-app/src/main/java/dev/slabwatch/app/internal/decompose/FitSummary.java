package dev.slabwatch.app.internal.decompose;

import com.fasterxml.jackson.core.JsonEncoding;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.model.RankChoice;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.TuckerModel;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Setting;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** Writes summary.json. It comes last, since it lists the other files. */
final class FitSummary {
    private FitSummary() {}

    static void write(OutputFolder folder, FitRequest request, Result result, Outliers outliers, List<Notes.Note> notes)
            throws IOException {
        List<String> others = folder.created();
        try (JsonGenerator json =
                new JsonFactory().createGenerator(folder.create(OutputFolder.SUMMARY), JsonEncoding.UTF8)) {
            json.useDefaultPrettyPrinter().writeStartObject();
            json.writeNumberField("version", 1);
            json.writeNumberField("slabs", result.slabs());
            json.writeNumberField("refused", result.data().skipped());
            json.writeFieldName("shape");
            json.writeArray(
                    result.data().slabShape().lengths(),
                    0,
                    result.data().slabShape().axes());
            fit(json, result);
            json.writeNumberField("threshold", result.found().threshold());
            json.writeNumberField("outliers", outliers.count());
            json.writeNumberField("outliersListed", outliers.listed());
            rankChoice(json, result);
            settings(json, request, result.settings());
            Notes.write(notes, json);
            json.writeFieldName(OutputFolder.LIST_FIELD);
            json.writeArray(others.toArray(String[]::new), 0, others.size());
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    private static void fit(JsonGenerator json, Result result) throws IOException {
        Fit fit = result.found().fit();
        json.writeStringField("method", result.settings().text(SolverSettings.METHOD));
        json.writeStringField("model", fit.model() instanceof TuckerModel ? "tucker" : "cp");
        json.writeNumberField("rank", result.choice().rank());
        json.writeBooleanField("converged", fit.converged());
        json.writeNumberField("sweeps", fit.sweeps());
        json.writeNumberField("objective", fit.objective().get(fit.sweeps() - 1));
        json.writeArrayFieldStart("sizes");
        for (double size : result.components().sizes()) {
            json.writeNumber(size);
        }
        json.writeEndArray();
    }

    private static void rankChoice(JsonGenerator json, Result result) throws IOException {
        if (result.choice().trials().isEmpty()) {
            return;
        }
        json.writeObjectFieldStart("rankChoice");
        json.writeStringField("reason", result.rankReason());
        json.writeArrayFieldStart("trials");
        for (RankChoice.Trial trial : result.choice().trials()) {
            json.writeStartObject();
            json.writeNumberField("rank", trial.rank());
            json.writeNumberField("error", trial.error());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private static void settings(JsonGenerator json, FitRequest request, Settings settings) throws IOException {
        json.writeObjectFieldStart("settings");
        for (Setting<?> setting : SolverSettings.ALL) {
            json.writeStringField(setting.name(), settings.text(setting));
        }
        for (Setting<?> setting : List.of(DetectorSettings.MISSING_VALUE, DetectorSettings.FRAME_WIDTH)) {
            json.writeStringField(setting.name(), settings.text(setting));
        }
        json.writeStringField("transform", request.transform().name().toLowerCase(Locale.ROOT));
        json.writeStringField("sweeps", Integer.toString(request.effort().sweeps()));
        json.writeStringField("tolerance", Double.toString(request.effort().tolerance()));
        json.writeStringField("starts", Integer.toString(request.effort().starts()));
        json.writeEndObject();
    }
}

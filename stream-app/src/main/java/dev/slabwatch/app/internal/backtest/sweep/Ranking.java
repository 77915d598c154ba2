package dev.slabwatch.app.internal.backtest.sweep;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.slabwatch.app.internal.backtest.labels.Evaluation;
import dev.slabwatch.app.internal.backtest.labels.Figures;
import dev.slabwatch.app.internal.config.Assignment;
import dev.slabwatch.app.internal.text.Terminal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sweep's results: the best first if there are labels, and else in the order given. */
public final class Ranking {
    /** What one run found. Runs are numbered from 1, in the order given. */
    public record Result(
            int run, Sweep.Combination settings, long alerts, long incidents, Optional<Evaluation> evaluation) {}

    private final List<Result> results;

    public Ranking(List<Result> given) {
        results = given.stream()
                .sorted(Comparator.comparingDouble((Result result) -> -merit(result, Figures::averagePrecision))
                        .thenComparingDouble(result -> -merit(result, Figures::f1))
                        .thenComparingDouble(result -> merit(result, figures -> (double) figures.falseAlarms())))
                .toList();
    }

    public Result first() {
        return results.get(0);
    }

    /** Returns the lines of a table, safe to print. */
    public List<String> table() {
        List<String> head = new ArrayList<>(List.of("run"));
        first().settings().swept().forEach(value -> head.add(value.name()));
        head.addAll(List.of("alerts", "incidents"));
        if (first().evaluation().isPresent()) {
            head.addAll(List.of(
                    "avg precision",
                    "precision",
                    "recall",
                    "false alarms",
                    "false incidents per 1,000",
                    "detected",
                    "delay"));
        }
        List<List<String>> rows = Stream.concat(
                        Stream.of(head), results.stream().map(Ranking::row))
                .toList();
        int[] widths = IntStream.range(0, head.size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(column ->
                                " ".repeat(widths[column] - row.get(column).length()) + row.get(column))
                        .collect(Collectors.joining("  ")))
                .toList();
    }

    public void write(JsonGenerator json) throws IOException {
        json.writeStartArray();
        for (Result result : results) {
            json.writeStartObject();
            json.writeNumberField("run", result.run());
            json.writeObjectFieldStart("settings");
            for (Assignment value : result.settings().swept()) {
                json.writeStringField(value.name(), value.text());
            }
            json.writeEndObject();
            json.writeNumberField("alerts", result.alerts());
            json.writeNumberField("incidents", result.incidents());
            if (result.evaluation().isPresent()) {
                result.evaluation().get().writeTotals(json);
            }
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private static List<String> row(Result result) {
        List<String> row = new ArrayList<>(List.of(Integer.toString(result.run())));
        result.settings().swept().forEach(value -> row.add(Terminal.escape(value.text())));
        row.addAll(List.of(Long.toString(result.alerts()), Long.toString(result.incidents())));
        result.evaluation()
                .ifPresent(scored -> row.addAll(List.of(
                        Figures.text(scored.all().averagePrecision()),
                        Figures.text(scored.all().precision()),
                        Figures.text(scored.all().recall()),
                        Long.toString(scored.all().falseAlarms()),
                        Figures.text(scored.all().falseIncidentsPer1000()),
                        scored.detected() + "/" + scored.incidents().size(),
                        scored.detected() == 0 ? "-" : Terminal.number(scored.meanDelay()))));
        return row;
    }

    private static double merit(Result result, Function<Figures, Double> figure) {
        return result.evaluation()
                .map(Evaluation::all)
                .map(figure)
                .filter(Double::isFinite)
                .orElse(0.0);
    }
}

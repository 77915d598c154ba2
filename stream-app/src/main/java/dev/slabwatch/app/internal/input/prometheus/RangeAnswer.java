package dev.slabwatch.app.internal.input.prometheus;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The body of an answer to a range query, as Prometheus's HTTP API documents it.
 *
 * @param error Prometheus's own words, if the query failed
 * @param warnings its warnings and remarks
 */
record RangeAnswer(List<SampledSeries> series, Optional<String> error, List<String> warnings) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** One series' labels, and its value at each step that was asked for, which is NaN if it has no finite one. */
    @SuppressWarnings("ArrayRecordComponent")
    record SampledSeries(Map<String, String> labels, double[] values) {}

    /** Reads the answer for these steps, or returns nothing if the body is not from Prometheus's API. */
    static Optional<RangeAnswer> parse(byte[] body, long first, long every, int steps) {
        JsonNode root;
        try {
            root = JSON.readTree(body);
        } catch (IOException e) {
            return Optional.empty();
        }
        if (root.path("status").asText().equals("error")) {
            return Optional.of(
                    new RangeAnswer(List.of(), Optional.of(root.path("error").asText()), List.of()));
        }
        JsonNode result = root.path("data").path("result");
        if (!result.isArray()) {
            return Optional.empty();
        }
        List<String> warnings = new ArrayList<>();
        Stream.of("warnings", "infos").forEach(field -> root.path(field).forEach(text -> warnings.add(text.asText())));
        if (!result.findValues("histograms").stream().allMatch(JsonNode::isTextual)) {
            warnings.add(
                    "the result has native histograms, which are missing cells; wrap the query in histogram_count or histogram_quantile");
        }
        List<SampledSeries> series = new ArrayList<>();
        result.forEach(one -> series.add(series(one, first, every, steps)));
        return Optional.of(new RangeAnswer(series, Optional.empty(), warnings));
    }

    private static SampledSeries series(JsonNode series, long first, long every, int steps) {
        Map<String, String> labels = new TreeMap<>();
        series.path("metric")
                .properties()
                .forEach(label -> labels.put(label.getKey(), label.getValue().asText()));
        double[] values = new double[steps];
        Arrays.fill(values, Double.NaN);
        for (JsonNode sample : series.path("values")) {
            // A cache in front of Prometheus may move the times back to a multiple of the step.
            double step = Math.ceil(
                    ((double) Math.round(1000 * sample.path(0).asDouble()) - (double) first) / (double) every);
            double value = sample.path(1).asDouble(Double.NaN);
            if (step >= 0 && step < steps && Double.isFinite(value)) {
                values[(int) step] = value;
            }
        }
        return new SampledSeries(labels, values);
    }
}

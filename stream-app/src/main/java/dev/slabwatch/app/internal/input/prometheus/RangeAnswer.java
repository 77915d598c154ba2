package dev.slabwatch.app.internal.input.prometheus;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.slabwatch.app.internal.input.http.BoundedBody.TooLargeException;
import java.io.ByteArrayInputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The body of an answer to a range query, as Prometheus's HTTP API documents it.
 *
 * @param error Prometheus's own words, if the query failed
 * @param warnings its warnings and remarks
 * @param incomplete the warning, if there is one, that some of the data could not be read
 */
record RangeAnswer(
        List<SampledSeries> series, Optional<String> error, List<String> warnings, Optional<String> incomplete) {

    /** The most series in an answer. With a few labels each, they take about 100 MB of heap. */
    private static final int MOST_SERIES = 200_000;

    /** The most series times steps. A short answer can reach it, since each series has a value for every step. */
    private static final int MOST_VALUES = 4_000_000;

    static final int MOST_WARNINGS = 100;

    /** One series' labels, and its value at each step that was asked for, which is NaN if it has no finite one. */
    @SuppressWarnings("ArrayRecordComponent")
    record SampledSeries(Map<String, String> labels, double[] values) {}

    /**
     * Reads the answer for these steps, or returns nothing if the body is not from Prometheus's API.
     *
     * @throws TooLargeException if it has too many series
     */
    static Optional<RangeAnswer> parse(byte[] body, long first, long every, int steps) throws IOException {
        Collector found = new Collector(first, every, steps);
        try {
            MatrixJson.read(new ByteArrayInputStream(body), found);
        } catch (JsonProcessingException | CharConversionException e) {
            return Optional.empty();
        }
        if (found.failed) {
            return Optional.of(new RangeAnswer(List.of(), Optional.of(found.error), List.of(), Optional.empty()));
        }
        return found.hasResult
                ? Optional.of(
                        new RangeAnswer(found.series, Optional.empty(), List.copyOf(found.warnings), found.incomplete))
                : Optional.empty();
    }

    private static final class Collector implements MatrixJson.Listener {
        private final long first;
        private final long every;
        private final double[] values;
        private final List<SampledSeries> series = new ArrayList<>();
        private final Set<String> warnings = new LinkedHashSet<>();

        /** Most of a label's values recur, and each is held once. */
        private final Map<String, String> texts = new HashMap<>();

        private boolean hasResult;
        private boolean failed;
        private String error = "";
        private Optional<String> incomplete = Optional.empty();

        Collector(long first, long every, int steps) {
            this.first = first;
            this.every = every;
            this.values = new double[steps];
            Arrays.fill(values, Double.NaN);
        }

        @Override
        public void sample(long millis, double value) {
            // A cache in front of Prometheus may move the times back to a multiple of the step.
            double step = Math.ceil(((double) millis - (double) first) / (double) every);
            if (step >= 0 && step < values.length && !Double.isNaN(value)) {
                values[(int) step] = value;
            }
        }

        @Override
        public void endSeries(Map<String, String> labels) throws TooLargeException {
            if (series.size() >= Math.min(MOST_SERIES, MOST_VALUES / values.length)) {
                throw new TooLargeException("its answer has more than " + series.size() + " series");
            }
            labels.replaceAll((label, value) -> texts.computeIfAbsent(value, text -> text));
            series.add(new SampledSeries(labels, values.clone()));
            Arrays.fill(values, Double.NaN);
        }

        @Override
        public void text(String field, String text) {
            switch (field) {
                case "status" -> failed = text.equals("error");
                case "error" -> error = text;
                case "infos" -> warn(text);
                case "warnings" -> {
                    warn(text);
                    // Prometheus marks what it has to say about the query itself. Any other warning comes from a store.
                    incomplete = text.startsWith("PromQL ") ? incomplete : Optional.of(text);
                }
                case "isPartial" -> {
                    if (text.equals("true")) {
                        text("warnings", "the answer is partial");
                    }
                }
                default -> {}
            }
        }

        @Override
        public void list(String field) {
            hasResult |= field.equals("result");
            if (field.equals("histograms")) {
                warn(
                        "the result has native histograms, which are missing cells; wrap the query in histogram_count or histogram_quantile");
            }
        }

        private void warn(String text) {
            if (warnings.size() < MOST_WARNINGS) {
                warnings.add(text);
            }
        }
    }
}

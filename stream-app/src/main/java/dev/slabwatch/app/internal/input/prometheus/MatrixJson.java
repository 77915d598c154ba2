package dev.slabwatch.app.internal.input.prometheus;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.TreeMap;

/**
 * Reads the JSON of a range query's result token by token, so that it is never held as a tree. It takes a whole answer
 * of Prometheus's HTTP API, or any part of one that has the series.
 */
public final class MatrixJson {

    private static final JsonFactory JSON = new JsonFactory();

    /** Is told what the JSON holds, in its order. */
    public interface Listener {

        /** Takes a sample of the series that is being read. A value that is not finite is NaN. */
        void sample(long millis, double value) throws IOException;

        /** Takes the labels of a series whose samples have all been given. */
        void endSeries(Map<String, String> labels) throws IOException;

        /** Takes the text of a field outside the series, such as {@code status}, or one entry of such a list. */
        void text(String field, String text);

        /** Hears of a field that is a list, such as {@code result} or {@code histograms}. */
        void list(String field);
    }

    private final JsonParser json;
    private final Listener listener;

    private MatrixJson(JsonParser json, Listener listener) {
        this.json = json;
        this.listener = listener;
    }

    /** Reads all of the input, or throws {@link com.fasterxml.jackson.core.JsonProcessingException} if it is not JSON. */
    public static void read(InputStream in, Listener listener) throws IOException {
        try (JsonParser json = JSON.createParser(in)) {
            while (json.nextToken() != null) {
                new MatrixJson(json, listener).readValue("");
            }
        }
    }

    private void readValue(String field) throws IOException {
        if (json.isExpectedStartArrayToken()) {
            listener.list(field);
            while (json.nextToken() != JsonToken.END_ARRAY) {
                readValue(field);
            }
        } else if (json.isExpectedStartObjectToken()) {
            readObject();
        } else if (json.hasToken(JsonToken.VALUE_STRING) || json.hasToken(JsonToken.VALUE_TRUE)) {
            listener.text(field, json.getText());
        }
    }

    private void readObject() throws IOException {
        Map<String, String> labels = new TreeMap<>();
        boolean isSeries = false;
        for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
            json.nextToken();
            if (field.equals("metric") && json.isExpectedStartObjectToken()) {
                isSeries = true;
                for (String label = json.nextFieldName(); label != null; label = json.nextFieldName()) {
                    json.nextToken();
                    labels.put(label, json.getValueAsString(""));
                    json.skipChildren();
                }
            } else if (field.equals("values") && json.isExpectedStartArrayToken()) {
                isSeries = true;
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    readSample();
                }
            } else {
                readValue(field);
            }
        }
        if (isSeries) {
            listener.endSeries(labels);
        }
    }

    /** A sample is a list of its time in seconds and its value. */
    private void readSample() throws IOException {
        double[] parts = {Double.NaN, Double.NaN};
        int count = 0;
        boolean isList = json.isExpectedStartArrayToken();
        for (; isList && count <= parts.length && json.nextToken() != JsonToken.END_ARRAY; count++) {
            parts[Math.min(count, 1)] = json.getValueAsDouble(Double.NaN);
            json.skipChildren();
        }
        if (count != parts.length || !Double.isFinite(parts[0])) {
            throw new JsonParseException(json, "a sample must be a time and a value, such as [1773651600, \"30.5\"]");
        }
        listener.sample(Math.round(1000 * parts[0]), Double.isFinite(parts[1]) ? parts[1] : Double.NaN);
    }
}

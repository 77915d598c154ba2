package dev.slabwatch.app;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.LongToDoubleFunction;

/** Answers range queries as Prometheus does, from functions of the time in seconds. */
public final class MockPrometheus implements Function<MockServer.Asked, MockServer.Said> {
    private record Series(String query, Map<String, String> labels, LongToDoubleFunction values) {}

    private final List<Series> all = new CopyOnWriteArrayList<>();

    /** Adds a series to a query's result. It has no sample where its value is NaN. */
    public MockPrometheus with(String query, Map<String, String> labels, LongToDoubleFunction values) {
        all.add(new Series(query, labels, values));
        return this;
    }

    @Override
    public MockServer.Said apply(MockServer.Asked asked) {
        ObjectMapper json = new ObjectMapper();
        ObjectNode answer = json.createObjectNode().put("status", "success");
        ArrayNode result = answer.putObject("data").putArray("result");
        Function<String, Long> parameter =
                name -> Long.valueOf(asked.parameters().get(name));
        for (Series series : all) {
            ArrayNode values = json.createArrayNode();
            for (long time = parameter.apply("start");
                    time <= parameter.apply("end");
                    time += parameter.apply("step")) {
                double value = series.query().equals(asked.parameters().get("query"))
                        ? series.values().applyAsDouble(time)
                        : Double.NaN;
                if (!Double.isNaN(value)) {
                    values.addArray().add(time).add(Double.toString(value));
                }
            }
            if (!values.isEmpty()) {
                result.addObject().putPOJO("metric", series.labels()).set("values", values);
            }
        }
        return new MockServer.Said(200, answer.toString());
    }
}

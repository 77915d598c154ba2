package dev.slabwatch.benchmarks.accuracy;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** How one detector did on a stream, or on average on several. A figure that the data cannot give is NaN. */
record Figures(Map<Measure, Double> values) {
    /** Returns each measure's mean over the parts that give it. */
    static Figures mean(List<Figures> parts) {
        Map<Measure, Double> means = new EnumMap<>(Measure.class);
        for (Measure measure : Measure.values()) {
            parts.stream()
                    .mapToDouble(part -> part.get(measure))
                    .filter(value -> !Double.isNaN(value))
                    .average()
                    .ifPresent(mean -> means.put(measure, mean));
        }
        return new Figures(means);
    }

    double get(Measure measure) {
        return values.getOrDefault(measure, Double.NaN);
    }

    Figures with(Measure measure, double value) {
        Map<Measure, Double> more = new EnumMap<>(Measure.class);
        more.putAll(values);
        more.put(measure, value);
        return new Figures(more);
    }
}

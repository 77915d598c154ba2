package dev.slabwatch.schemas;

import dev.slabwatch.model.data.Verdict;
import java.util.Optional;

/**
 * A verdict as it is published.
 *
 * @param source the record that held the slab; absent for a slab from a file
 * @param outlierCount the number of outlier cells, which exceeds those in the verdict's runs if they were cut to fit
 */
public record VerdictRecord(String stream, Verdict verdict, Optional<Source> source, long outlierCount) {
    /** A record's place in Kafka. */
    public record Source(String topic, int partition, long offset) {
        @Override
        public String toString() {
            return topic + "-" + partition + "@" + offset;
        }
    }

    public VerdictRecord(String stream, Verdict verdict, Optional<Source> source) {
        this(
                stream,
                verdict,
                source,
                verdict.finding().map(found -> found.outlierRuns().count()).orElse(0L));
    }
}

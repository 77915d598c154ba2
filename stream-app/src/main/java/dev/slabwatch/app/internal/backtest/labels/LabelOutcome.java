package dev.slabwatch.app.internal.backtest.labels;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;

/**
 * What became of one label in one stream.
 *
 * @param life see {@link Lives}
 * @param first the first slab that it covers
 * @param last the last
 * @param alert the first of them that alerted
 */
public record LabelOutcome(String stream, int life, Label label, Mark first, Mark last, Optional<Mark> alert) {
    /** A slab's place in its stream. */
    public record Mark(long seq, long time) {}

    LabelOutcome followedBy(LabelOutcome next) {
        return new LabelOutcome(stream, life, label, first, next.last, alert.or(next::alert));
    }

    Optional<Long> delaySlabs() {
        return alert.map(mark -> mark.seq() - first.seq());
    }

    void write(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("stream", stream);
        json.writeStringField("label", label.place());
        json.writeNumberField("firstSeq", first.seq());
        json.writeNumberField("lastSeq", last.seq());
        json.writeStringField("time", Instant.ofEpochMilli(first.time()).toString());
        json.writeBooleanField("detected", alert.isPresent());
        if (alert.isPresent()) {
            json.writeNumberField("delaySlabs", delaySlabs().orElseThrow());
            json.writeNumberField("delayMillis", alert.get().time() - first.time());
        }
        json.writeEndObject();
    }
}

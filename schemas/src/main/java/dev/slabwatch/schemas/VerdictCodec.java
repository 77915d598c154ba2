package dev.slabwatch.schemas;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Verdict;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;

/** Turns a verdict into one line of JSON, and back. Thread-safe. */
public final class VerdictCodec {
    static final int VERSION = 1;

    /** Leaves room for the key, headers and source within the 1 MB that Kafka allows by default. */
    private static final int MAX_BYTES = 950_000;

    /** The worst cells and the reasons may each take this much, whatever their names; the runs get the rest. */
    private static final int MAX_LIST_BYTES = 400_000;

    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build();

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    private final JsonGenerator json;
    private boolean truncated;

    private VerdictCodec() throws IOException {
        json = JSON.createGenerator(bytes);
    }

    /** Returns the record's JSON, under 1 MB: what does not fit is cut, and {@code truncated} says so. */
    public static byte[] encode(VerdictRecord record) {
        try {
            return new VerdictCodec().write(record);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads what {@link #encode} wrote, or throws {@link IllegalArgumentException}. Unknown fields are ignored. */
    public static VerdictRecord decode(byte[] json) {
        return VerdictReader.read(json);
    }

    static String field(Verdict.Note note) {
        return switch (note) {
            case LATE -> "late";
            case ADAPTED -> "adapted";
            case EMPTY -> "empty";
            case RESHAPED -> "reshaped";
            case SOLVER_FAILED -> "solverFailed";
            case SUPPRESSED -> "suppressed";
            case QUIET -> "quiet";
        };
    }

    private byte[] write(VerdictRecord record) throws IOException {
        Verdict verdict = record.verdict();
        json.writeStartObject();
        json.writeNumberField("version", VERSION);
        json.writeStringField("stream", record.stream());
        json.writeNumberField("seq", verdict.seq());
        json.writeStringField("time", Instant.ofEpochMilli(verdict.time()).toString());
        if (verdict.id().isPresent()) {
            json.writeStringField("id", verdict.id().get());
        }
        json.writeStringField("status", verdict.status().label());
        json.writeFieldName("shape");
        json.writeArray(verdict.shape().lengths(), 0, verdict.shape().axes());
        if (verdict.incident().isPresent()) {
            json.writeNumberField("incident", verdict.incident().getAsLong());
        }
        for (Verdict.Note note : Verdict.Note.values()) {
            if (verdict.notes().contains(note)) {
                json.writeBooleanField(field(note), true);
            }
        }
        if (verdict.finding().isPresent()) {
            write(verdict.finding().get(), record.outlierCount());
        }
        if (record.source().isPresent()) {
            VerdictRecord.Source source = record.source().get();
            json.writeObjectFieldStart("source");
            json.writeStringField("topic", source.topic());
            json.writeNumberField("partition", source.partition());
            json.writeNumberField("offset", source.offset());
            json.writeEndObject();
        }
        json.writeEndObject();
        json.close();
        return bytes.toByteArray();
    }

    private void write(Finding finding, long outlierCount) throws IOException {
        json.writeNumberField("weight", finding.weight());
        json.writeNumberField("score", finding.score());
        json.writeNumberField("threshold", finding.threshold());
        json.writeArrayFieldStart("reasons");
        for (int n = 0; n < finding.reasons().size() && within(MAX_LIST_BYTES); n++) {
            write(finding.reasons().get(n));
        }
        json.writeEndArray();
        json.writeNumberField("outlierCount", outlierCount);
        json.writeArrayFieldStart("outliers");
        for (int n = 0; n < finding.outliers().size() && within(2 * MAX_LIST_BYTES); n++) {
            write(finding.outliers().get(n));
        }
        json.writeEndArray();
        json.writeArrayFieldStart("outlierRuns");
        long[] pairs = finding.outlierRuns().pairs();
        for (int n = 0; n < pairs.length && within(MAX_BYTES); n += 2) {
            json.writeNumber(pairs[n]);
            json.writeNumber(pairs[n + 1]);
        }
        json.writeEndArray();
        if (truncated || outlierCount > finding.outlierRuns().count()) {
            json.writeBooleanField("truncated", true);
        }
    }

    private void write(Finding.Reason reason) throws IOException {
        json.writeStartObject();
        json.writeStringField("kind", reason.kind().label());
        if (reason.index().isPresent()) {
            json.writeNumberField("index", reason.index().getAsInt());
        }
        if (!reason.cell().isEmpty()) {
            write("cell", reason.cell());
        }
        if (reason.name().isPresent()) {
            json.writeStringField("name", reason.name().get());
        }
        json.writeStringField("direction", reason.direction().label());
        if (reason.how().isPresent()) {
            json.writeStringField("how", reason.how().get().label());
        }
        json.writeNumberField("value", reason.value());
        json.writeNumberField("expected", reason.expected());
        json.writeNumberField("score", reason.score());
        json.writeEndObject();
    }

    private void write(Finding.Outlier outlier) throws IOException {
        json.writeStartObject();
        write("index", outlier.index());
        if (!outlier.names().isEmpty()) {
            json.writeFieldName("names");
            json.writeArray(
                    outlier.names().toArray(String[]::new), 0, outlier.names().size());
        }
        json.writeNumberField("value", outlier.value());
        json.writeNumberField("expected", outlier.expected());
        json.writeNumberField("z", outlier.z());
        if (outlier.hasBand()) {
            json.writeNumberField("lower", outlier.lower());
            json.writeNumberField("upper", outlier.upper());
        }
        json.writeEndObject();
    }

    private void write(String field, List<Integer> index) throws IOException {
        json.writeArrayFieldStart(field);
        for (int position : index) {
            json.writeNumber(position);
        }
        json.writeEndArray();
    }

    /** Says whether the record is still shorter than {@code size}, and notes that it is being cut if not. */
    private boolean within(int size) {
        boolean within = bytes.size() + json.getOutputBuffered() < size;
        truncated |= !within;
        return within;
    }
}

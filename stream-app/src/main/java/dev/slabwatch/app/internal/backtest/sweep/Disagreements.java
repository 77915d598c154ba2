package dev.slabwatch.app.internal.backtest.sweep;

import com.fasterxml.jackson.core.JsonEncoding;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.slabwatch.app.internal.text.Terminal;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a line for each slab on which some runs alert and others do not, and keeps the most evenly split. */
public final class Disagreements implements Closeable {
    private static final int PRINTED = 5;

    private record Split(int minority, String words) {}

    private final JsonGenerator json;
    private final int runs;
    private final List<Split> closest = new ArrayList<>();
    private long unanimous;
    private long disputed;

    public Disagreements(Path file, int runs) throws IOException {
        this.runs = runs;
        json = new JsonFactory()
                .setRootValueSeparator(null)
                .createGenerator(Files.newOutputStream(file), JsonEncoding.UTF8);
    }

    /** Takes in a slab on which the runs with these numbers alerted. */
    public void add(String stream, long seq, long time, List<Integer> alerting) throws IOException {
        if (alerting.size() == runs) {
            unanimous++;
            return;
        }
        disputed++;
        json.writeStartObject();
        json.writeStringField("stream", stream);
        json.writeNumberField("seq", seq);
        json.writeStringField("time", Instant.ofEpochMilli(time).toString());
        json.writeFieldName("alertingRuns");
        json.writeArray(alerting.stream().mapToInt(Integer::intValue).toArray(), 0, alerting.size());
        json.writeEndObject();
        json.writeRaw('\n');
        String words = "  " + Instant.ofEpochMilli(time) + "  " + Terminal.escape(stream) + " #" + seq
                + " alerts in run" + (alerting.size() == 1 ? " " : "s ")
                + alerting.stream().map(String::valueOf).collect(Collectors.joining(", "));
        closest.add(new Split(Math.min(alerting.size(), runs - alerting.size()), words));
        closest.sort(Comparator.comparingInt(Split::minority).reversed());
        closest.subList(Math.min(PRINTED, closest.size()), closest.size()).clear();
    }

    /** Returns lines that are safe to print. */
    public List<String> inWords() {
        String counts = "All runs alert on " + Terminal.count(unanimous, "slab") + ", and they disagree on "
                + (disputed == 0 ? "none." : disputed + ". The most evenly split:");
        return Stream.concat(Stream.of(counts), closest.stream().map(Split::words))
                .toList();
    }

    @Override
    public void close() throws IOException {
        json.close();
    }
}

package dev.slabwatch.app.internal.backtest.drill;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.page.Report;
import dev.slabwatch.app.internal.text.Progress;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.data.Slab;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Plants faults in the user's own streams, one cell at a time, and finds the smallest that each cell reports. It has
 * detectors of its own, so the backtest's results stay as they are.
 */
public final class Drills {

    private static final int MOST_STREAMS = 20;

    /** The limit on a stream's cells times the cells that are drilled, which is about a minute's work. */
    private static final int MOST_WORK = 20_000;

    private static final int LEAST_CELLS = 4;
    private static final int BLIND_PRINTED = 5;

    private record Result(String stream, int judgedCells, int trials, List<CellDrill> cells) {
        List<CellDrill> blind() {
            return cells.stream().filter(CellDrill::isBlind).toList();
        }
    }

    private final Config config;
    private final Map<String, TrialRecorder> streams = new LinkedHashMap<>();
    private final List<Result> results = new ArrayList<>();
    private boolean crowded;

    public Drills(Config config) {
        this.config = config;
    }

    public void add(String stream, Slab slab, OptionalLong receivedAt) {
        if (streams.containsKey(stream) || streams.size() < MOST_STREAMS) {
            streams.computeIfAbsent(stream, name -> new TrialRecorder(config.forStream(name)))
                    .add(slab, receivedAt);
        } else {
            crowded = true;
        }
    }

    /** Plants the faults, once every slab has been added. */
    public void run(Progress progress) {
        streams.forEach((stream, recorder) -> {
            List<List<String>> all = recorder.cells();
            int count = recorder.trials().isEmpty()
                    ? 0
                    : Math.min(all.size(), Math.max(LEAST_CELLS, MOST_WORK / Math.max(1, all.size())));
            // A fixed shuffle picks the sample, since even steps could keep to one column.
            List<List<String>> sample = new ArrayList<>(all);
            if (count < all.size()) {
                Collections.shuffle(sample, new Random(0));
            }
            AtomicInteger done = new AtomicInteger();
            List<CellDrill> cells = sample.subList(0, count).parallelStream()
                    .flatMap(cell -> {
                        progress.show("drilling cell " + done.incrementAndGet() + " of " + count + " in "
                                + Terminal.escape(stream));
                        return CellDrill.of(cell, recorder.trials()).stream();
                    })
                    .sorted(Comparator.comparingDouble(cell -> -cell.leastOutage()))
                    .toList();
            results.add(new Result(stream, all.size(), recorder.trials().size(), cells));
        });
    }

    /** Returns a few lines of plain text. */
    public List<String> inWords() {
        List<String> lines =
                new ArrayList<>(results.stream().map(Drills::inWords).toList());
        if (crowded) {
            lines.add("Only the first " + MOST_STREAMS + " streams were drilled; pick others with --stream.");
        }
        return lines;
    }

    public void addTo(Report report) {
        results.forEach(result -> result.cells()
                .forEach(cell -> report.drilled(
                        result.stream(),
                        Stream.concat(
                                        Stream.of(cell.name()),
                                        Stream.of(Planted.values()).map(cell::inWords))
                                .toList(),
                        cell.isBlind())));
    }

    /** Writes the value of the summary's field {@code drill}. */
    public void write(JsonGenerator json) throws IOException {
        json.writeStartArray();
        for (Result result : results) {
            json.writeStartObject();
            json.writeStringField("stream", result.stream());
            json.writeNumberField("trials", result.trials());
            json.writeNumberField("judgedCells", result.judgedCells());
            json.writeArrayFieldStart("outageMissed");
            for (CellDrill cell : result.blind()) {
                writeName(cell, json);
            }
            json.writeEndArray();
            json.writeArrayFieldStart("cells");
            for (CellDrill cell : result.cells()) {
                write(cell, json);
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private static void write(CellDrill cell, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeFieldName("cell");
        writeName(cell, json);
        json.writeNumberField("level", cell.level());
        for (Planted fault : Planted.values()) {
            CellDrill.Found found = cell.smallest().get(fault);
            if (found == null) {
                json.writeNullField(fault.label());
            } else {
                json.writeObjectFieldStart(fault.label());
                json.writeNumberField("size", found.size());
                json.writeNumberField("delay", found.delay());
                json.writeEndObject();
            }
        }
        json.writeEndObject();
    }

    private static void writeName(CellDrill cell, JsonGenerator json) throws IOException {
        json.writeArray(cell.cell().toArray(String[]::new), 0, cell.cell().size());
    }

    private static String inWords(Result result) {
        String start = "Drill of " + result.stream() + ": ";
        if (result.cells().isEmpty()) {
            return start
                    + (result.trials() == 0
                            ? "none, since that needs " + Trial.SLABS + " slabs after the first " + Trial.SLABS
                                    + ", which start with no alert."
                            : "none, since its cells are not judged one by one, as those of frames and large graphs are not.");
        }
        List<CellDrill> blind = result.blind();
        double median = result.cells().get(result.cells().size() / 2).leastOutage();
        return start
                + (result.cells().size() < result.judgedCells() ? result.cells().size() + " of " : "")
                + Terminal.count(result.judgedCells(), "cell") + "."
                + (median > 0 && median <= 1
                        ? " In the median one, a drop of " + Math.round(100 * median) + "% is found."
                        : "")
                + (blind.isEmpty()
                        ? " No outage would be missed."
                        : " Even an outage would be missed in " + blind.size() + ": "
                                + blind.stream()
                                        .limit(BLIND_PRINTED)
                                        .map(cell -> "\"" + cell.name() + "\"")
                                        .collect(Collectors.joining(", "))
                                + (blind.size() > BLIND_PRINTED ? " and more." : "."));
    }
}

package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.IncidentRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The charts of the suspects of each stream's open incident, as they grow. Thread-safe. */
final class SuspectCharts {
    /** The most charts of all open incidents, each of which takes up to 25 kB. */
    private static final int MOST_CHARTS = 1000;

    /** One incident's charts, by the names of their cells. */
    private static final class Growing {
        final Map<String, CellHistory> cells = new LinkedHashMap<>();
        final int partition;
        IncidentRecord record;
        boolean changed;

        Growing(int partition, IncidentRecord record) {
            this.partition = partition;
            this.record = record;
        }

        boolean isOf(IncidentRecord other) {
            return record.incident().first().equals(other.incident().first());
        }

        String json() {
            ObjectNode charts = Json.object();
            cells.forEach((name, history) -> history.write(charts.putObject(name)));
            return Json.text(charts);
        }
    }

    private final RecentSlabs recent = new RecentSlabs();
    private final Map<String, Growing> streams = new HashMap<>();
    private int charts;

    /** Takes a stream's next slab, before any change of its incident. */
    synchronized void add(String stream, Judgement slab) {
        Verdict verdict = slab.verdict();
        if (verdict.notes().contains(Verdict.Note.RESHAPED)) {
            recent.forget(stream);
        }
        if (slab.expectations().isEmpty() || verdict.notes().contains(Verdict.Note.LATE)) {
            return;
        }
        RecentSlabs.Recent next = new RecentSlabs.Recent(
                verdict.seq(),
                verdict.time(),
                verdict.status() == Verdict.Status.ALERT,
                slab.expectations().get());
        Growing growing = streams.get(stream);
        recent.add(stream, next, growing != null);
        if (growing != null && !slab.incident().afterBreak()) {
            growing.cells.values().forEach(history -> history.add(next));
            growing.changed = true;
        }
    }

    /**
     * Gives each suspect of an incident a chart, and says whether the incident is new here.
     *
     * @param stored gives the JSON of the charts that an earlier owner of the incident has left
     */
    synchronized boolean follow(int partition, IncidentRecord record, Supplier<Optional<String>> stored) {
        Incident incident = record.incident();
        Growing growing = streams.get(record.stream());
        boolean isNew = growing == null || !growing.isOf(record);
        if (growing == null || isNew) {
            drop(record.stream());
            Growing fresh = new Growing(partition, record);
            stored.get()
                    .flatMap(Json::parse)
                    .ifPresent(json -> json.forEachEntry((name, chart) -> fresh.cells.put(
                            name, CellHistory.read(incident.first().seq(), chart))));
            charts += fresh.cells.size();
            streams.put(record.stream(), fresh);
            growing = fresh;
        }
        growing.record = record;
        Set<String> wanted = incident.suspects().stream()
                .map(suspect -> suspect.symptom().cell())
                .collect(Collectors.toSet());
        charts -= growing.cells.size();
        growing.cells.keySet().retainAll(wanted);
        List<RecentSlabs.Recent> slabs = recent.of(record.stream());
        for (Expectations.Cell cell : slabs.isEmpty()
                ? List.<Expectations.Cell>of()
                : slabs.get(slabs.size() - 1).expectations().suspected()) {
            if (wanted.contains(cell.name()) && charts < MOST_CHARTS) {
                CellHistory history = growing.cells.computeIfAbsent(
                        cell.name(), name -> new CellHistory(incident.first().seq()));
                if (!history.isFollowing()) {
                    history.follow(cell, slabs);
                    growing.changed = true;
                }
            }
        }
        charts += growing.cells.size();
        return isNew;
    }

    /** Returns the JSON of an incident's charts, if they are growing here and there are any. */
    synchronized Optional<String> json(IncidentRecord record) {
        return Optional.ofNullable(streams.get(record.stream()))
                .filter(growing -> growing.isOf(record) && !growing.cells.isEmpty())
                .map(Growing::json);
    }

    /** Returns a partition's incidents whose charts have changed since this was last asked. */
    synchronized List<IncidentRecord> changed(int partition) {
        List<IncidentRecord> changed = new ArrayList<>();
        for (Growing growing : streams.values()) {
            if (growing.partition == partition && growing.changed) {
                growing.changed = false;
                changed.add(growing.record);
            }
        }
        return changed;
    }

    /** Drops the charts of a stream's incident. */
    synchronized void drop(String stream) {
        Growing gone = streams.remove(stream);
        charts -= gone == null ? 0 : gone.cells.size();
    }

    /** Drops the charts of a partition's incidents, which may be ahead of what was committed. */
    synchronized void dropPartition(int partition) {
        streams.values().stream()
                .filter(growing -> growing.partition == partition)
                .toList()
                .forEach(growing -> drop(growing.record.stream()));
    }

    synchronized void forget(String stream) {
        drop(stream);
        recent.forget(stream);
    }
}

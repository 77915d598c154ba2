package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** What the page holds of all streams, within limits that do not depend on how many there are. Thread-safe. */
final class PageHistory {
    static final int MOST_STREAMS = 1000;

    /** What is kept when not everything can be. */
    enum Keep {
        /** The whole run, thinned, and the worst alerts. These limits hold a report under 10 MB. */
        WORST(40_000, 4000, 2_500_000, 3_000_000, 1_500_000),
        /** The newest slabs and alerts. */
        NEWEST(200_000, 2000, 4_000_000, 12_000_000, 4_000_000);

        private final int points;
        private final int pointsPerStream;
        private final int explanationBytes;
        private final int pictureBytes;
        private final int cellBytes;

        Keep(int points, int pointsPerStream, int explanationBytes, int pictureBytes, int cellBytes) {
            this.cellBytes = cellBytes;
            this.points = points;
            this.pointsPerStream = pointsPerStream;
            this.explanationBytes = explanationBytes;
            this.pictureBytes = pictureBytes;
        }
    }

    /** A stream has a model in each partition that it arrives on. The hash tells apart long names that were cut. */
    private record Key(int partition, String name, int hash) {
        static Key of(int partition, String stream) {
            return new Key(partition, Json.clip(stream), stream.hashCode());
        }
    }

    private final Map<Key, StreamHistory> streams = new LinkedHashMap<>();
    private final Keep keep;
    private final Shelf explanations;
    private final Shelf pictures;
    private final Shelf cells;
    private final RecentSlabs recent = new RecentSlabs();
    private int share;
    private int nextId;
    private long alertsSeen;
    private boolean crowded;

    PageHistory(Keep keep) {
        this.keep = keep;
        this.explanations = new Shelf(keep.explanationBytes);
        this.pictures = new Shelf(keep.pictureBytes);
        this.cells = new Shelf(keep.cellBytes);
        this.share = keep.pointsPerStream;
    }

    /** Adds a verdict. Its picture is drawn outside the lock, and only if there is a place for it. */
    void add(int partition, VerdictRecord record, Optional<Comparison> comparison) {
        Verdict verdict = record.verdict();
        Finding finding =
                verdict.status() == Verdict.Status.ALERT ? verdict.finding().orElse(null) : null;
        IncidentHistory incident;
        double merit;
        synchronized (this) {
            merit = finding == null ? Double.NEGATIVE_INFINITY : merit(finding);
            StreamHistory stream = admit(Key.of(partition, record.stream()), merit);
            if (stream == null) {
                return;
            }
            stream.add(verdict);
            if (verdict.notes().contains(Verdict.Note.RESHAPED)) {
                recent.forget(stream.id);
                stream.cells.finish();
            }
            if (finding == null) {
                shorten(stream);
                return;
            }
            incident = stream.incident(verdict, merit, explanations, pictures);
            incident.add(record, finding, merit);
            shorten(stream);
            if (comparison.isEmpty() || !incident.wantsPicture(verdict.seq(), finding.score(), merit)) {
                return;
            }
        }
        String picture = Json.text(
                FramePictures.suits(comparison.get())
                        ? FramePictures.of(comparison.get(), finding.outlierRuns())
                        : HeatMaps.of(comparison.get()));
        synchronized (this) {
            incident.addPicture(verdict.seq(), finding.score(), merit, picture);
        }
    }

    /** Adds what was expected of the slab whose verdict was added last, for the history of an incident's cell. */
    synchronized void expected(int partition, VerdictRecord record, Expectations expectations) {
        StreamHistory stream = streams.get(Key.of(partition, record.stream()));
        Verdict verdict = record.verdict();
        if (stream != null && !verdict.notes().contains(Verdict.Note.LATE)) {
            RecentSlabs.Recent slab = new RecentSlabs.Recent(
                    verdict.seq(), verdict.time(), verdict.status() == Verdict.Status.ALERT, expectations);
            Collection<RecentSlabs.Recent> leadUp = recent.add(stream.id, slab);
            stream.cells.add(slab);
            expectations
                    .blamed()
                    .ifPresent(cell -> stream.cells.blame(
                            verdict, cell, leadUp, merit(verdict.finding().orElseThrow())));
        }
    }

    synchronized boolean holds(int partition, String stream) {
        return streams.size() < MOST_STREAMS || streams.containsKey(Key.of(partition, stream));
    }

    synchronized void label(int partition, String stream, List<Report.SeqRange> ranges) {
        Optional.ofNullable(streams.get(Key.of(partition, stream))).ifPresent(found -> found.label(ranges));
    }

    synchronized void forget(int partition, String stream) {
        drop(Key.of(partition, stream));
    }

    synchronized void forgetPartition(int partition) {
        streams.keySet().stream()
                .filter(key -> key.partition == partition)
                .toList()
                .forEach(this::drop);
    }

    /** Lists the streams of these partitions. */
    synchronized ObjectNode overview(IntPredicate partitions) {
        ObjectNode overview = Json.object().put("crowded", crowded);
        ArrayNode list = overview.putArray("streams");
        streams.values().stream()
                .filter(stream -> partitions.test(stream.partition))
                .forEach(stream -> list.add(stream.summary()));
        return overview;
    }

    synchronized Optional<ObjectNode> stream(long id) {
        return find(id).map(StreamHistory::detail);
    }

    synchronized Optional<String> alert(long id, long seq) {
        return find(id).stream()
                .flatMap(stream -> stream.incidents().stream())
                .flatMap(incident -> incident.alert(seq).stream())
                .findFirst();
    }

    /** Returns the history of the guilty cell in the incident that this alert is part of. */
    synchronized Optional<String> cell(long id, long seq) {
        return find(id).flatMap(stream -> stream.cells.json(stream.incidentAt(seq)));
    }

    /** Gives every stream's and alert's document, under the path that the live page would ask for. */
    synchronized void documents(BiConsumer<String, String> sink) {
        streams.values().forEach(stream -> stream.cells.finish());
        for (StreamHistory stream : streams.values()) {
            sink.accept("stream/" + stream.id, Json.text(stream.detail()));
            for (IncidentHistory incident : stream.incidents()) {
                cell(stream.id, incident.first())
                        .ifPresent(json -> sink.accept("cell/" + stream.id + "/" + incident.first(), json));
                incident.keptSeqs()
                        .forEach(seq -> sink.accept(
                                "alert/" + stream.id + "/" + seq,
                                incident.alert(seq).orElseThrow()));
            }
        }
    }

    private Optional<StreamHistory> find(long id) {
        return streams.values().stream().filter(stream -> stream.id == id).findFirst();
    }

    private double merit(Finding finding) {
        return keep == Keep.NEWEST ? (double) alertsSeen++ : finding.score() / Math.max(finding.threshold(), 1e-9);
    }

    /** When the page is full, a new stream gets in only by an alert that outranks all of some other stream's. */
    private @Nullable StreamHistory admit(Key key, double merit) {
        StreamHistory stream = streams.get(key);
        if (stream != null) {
            return stream;
        }
        if (streams.size() >= MOST_STREAMS) {
            crowded = true;
            if (merit == Double.NEGATIVE_INFINITY) {
                return null;
            }
            Map.Entry<Key, StreamHistory> least = Collections.min(
                    streams.entrySet(),
                    Comparator.comparingDouble(entry -> entry.getValue().merit()));
            if (least.getValue().merit() >= merit) {
                return null;
            }
            drop(least.getKey());
        }
        stream = new StreamHistory(nextId++, key.partition, key.name, cells);
        streams.put(key, stream);
        reshare();
        return stream;
    }

    private void drop(Key key) {
        StreamHistory stream = streams.remove(key);
        if (stream != null) {
            stream.rewind(0);
            recent.forget(stream.id);
            reshare();
        }
    }

    private void reshare() {
        int before = share;
        share = Math.min(keep.pointsPerStream, keep.points / Math.max(1, streams.size()));
        if (share < before) {
            streams.values().stream()
                    .filter(stream -> stream.series.slabs() > 0)
                    .forEach(this::shorten);
        }
    }

    private void shorten(StreamHistory stream) {
        if (keep == Keep.NEWEST) {
            stream.keepNewest(share);
        } else {
            stream.series.thin(share);
        }
    }
}

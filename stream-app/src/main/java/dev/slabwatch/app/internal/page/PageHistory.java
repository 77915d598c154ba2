package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The scores and the alerts that the page holds of all streams, within limits that do not depend on how many there are. Thread-safe. */
final class PageHistory {
    static final int MOST_STREAMS = 1000;

    /** What is kept when not everything can be. */
    enum Keep {
        /** The whole run, thinned, and the worst alerts. With those of {@link Report}, these limits hold a report under 10 MB. */
        WORST(40_000, 4000, 1_500_000, 2_500_000),
        /** The newest slabs and alerts. */
        NEWEST(200_000, 2000, 4_000_000, 12_000_000);

        private final int points;
        private final int pointsPerStream;
        private final int explanationBytes;
        private final int pictureBytes;

        Keep(int points, int pointsPerStream, int explanationBytes, int pictureBytes) {
            this.points = points;
            this.pointsPerStream = pointsPerStream;
            this.explanationBytes = explanationBytes;
            this.pictureBytes = pictureBytes;
        }
    }

    private final Map<String, StreamHistory> streams = new LinkedHashMap<>();
    private final Keep keep;
    private final Shelf explanations;
    private final Shelf pictures;
    private int share;
    private long alertsSeen;
    private boolean crowded;

    PageHistory(Keep keep) {
        this.keep = keep;
        this.explanations = new Shelf(keep.explanationBytes);
        this.pictures = new Shelf(keep.pictureBytes);
        this.share = keep.pointsPerStream;
    }

    /** Adds a verdict. If it alerts and {@code draws} is set, its picture is drawn outside the lock, if there is a place for it. */
    void add(int partition, VerdictRecord record, Judgement slab, boolean draws) {
        Verdict verdict = record.verdict();
        Finding finding =
                verdict.status() == Verdict.Status.ALERT ? verdict.finding().orElse(null) : null;
        KeptAlerts incident;
        double merit;
        synchronized (this) {
            merit = finding == null ? Double.NEGATIVE_INFINITY : merit(finding);
            StreamHistory stream = admit(partition, record, merit);
            if (stream == null) {
                return;
            }
            stream.add(partition, verdict);
            if (finding == null) {
                shorten(stream);
                return;
            }
            incident = stream.incident(verdict, merit, explanations, pictures);
            incident.add(record, finding, merit);
            shorten(stream);
            if (!draws
                    || slab.comparison().isEmpty()
                    || !incident.wantsPicture(verdict.seq(), finding.score(), merit)) {
                return;
            }
        }
        Comparison comparison = slab.comparison().get().get();
        String picture = Json.text(
                slab.isFrame() ? FramePictures.of(comparison, finding.outlierRuns()) : HeatMaps.of(comparison));
        synchronized (this) {
            incident.addPicture(verdict.seq(), finding.score(), merit, picture);
        }
    }

    /** Says whether a stream was left out, or has had to make way. */
    synchronized boolean isCrowded() {
        return crowded;
    }

    synchronized void label(String stream, List<Report.SeqRange> ranges) {
        Optional.ofNullable(streams.get(stream)).ifPresent(found -> found.label(ranges));
    }

    synchronized void forget(String name) {
        StreamHistory stream = streams.remove(name);
        if (stream != null) {
            stream.rewind(0);
            reshare();
        }
    }

    synchronized void forgetPartition(int partition) {
        streams.entrySet().stream()
                .filter(stream -> stream.getValue().partition() == partition)
                .map(Map.Entry::getKey)
                .toList()
                .forEach(this::forget);
    }

    /** Returns a stream's series and the list of its alerts, if it is held and its partition passes. */
    synchronized Optional<ObjectNode> stream(String name, IntPredicate partitions) {
        return Optional.ofNullable(streams.get(name))
                .filter(stream -> partitions.test(stream.partition()))
                .map(StreamHistory::toJson);
    }

    synchronized Optional<String> alert(String name, long seq) {
        return Stream.ofNullable(streams.get(name))
                .flatMap(stream -> stream.incidents().stream())
                .flatMap(incident -> incident.alert(seq).stream())
                .findFirst();
    }

    synchronized void forEach(BiConsumer<String, StreamHistory> receiver) {
        streams.forEach(receiver);
    }

    private double merit(Finding finding) {
        return keep == Keep.NEWEST ? (double) alertsSeen++ : finding.score() / Math.max(finding.threshold(), 1e-9);
    }

    /** When the page is full, a new stream gets in only by an alert that outranks all of some other stream's. */
    private @Nullable StreamHistory admit(int partition, VerdictRecord record, double merit) {
        StreamHistory stream = streams.get(record.stream());
        if (stream != null) {
            return stream;
        }
        if (streams.size() >= MOST_STREAMS) {
            crowded = true;
            if (merit == Double.NEGATIVE_INFINITY) {
                return null;
            }
            Map.Entry<String, StreamHistory> least = Collections.min(
                    streams.entrySet(),
                    Comparator.comparingDouble(entry -> entry.getValue().merit()));
            if (least.getValue().merit() >= merit) {
                return null;
            }
            forget(least.getKey());
        }
        stream = new StreamHistory(partition, record.verdict());
        streams.put(record.stream(), stream);
        reshare();
        return stream;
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

package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Verdict;
import java.util.ArrayDeque;

/** A stream's scores and weights by seq. It is kept short either by thinning or by dropping its oldest slabs. */
final class Series {
    /** A run of slabs: the seq, time, score and threshold of its highest score, and its lowest weight. */
    private record Point(
            long seq, long time, float score, float threshold, float weight, int slabs, int alerts, int warming) {
        Point merge(Point next) {
            Point peak = next.score > score || (Float.isNaN(score) && !Float.isNaN(next.score)) ? next : this;
            float lowest = next.weight < weight || Float.isNaN(weight) ? next.weight : weight;
            return new Point(
                    peak.seq,
                    peak.time,
                    peak.score,
                    peak.threshold,
                    lowest,
                    slabs + next.slabs,
                    alerts + next.alerts,
                    warming + next.warming);
        }
    }

    private ArrayDeque<Point> points = new ArrayDeque<>();
    private long step = 1;
    private long slabs;
    private long alerts;

    void add(Verdict verdict) {
        Finding finding = verdict.finding().orElse(null);
        Point point = new Point(
                verdict.seq(),
                verdict.time(),
                finding == null ? Float.NaN : (float) Math.min(finding.score(), Float.MAX_VALUE),
                finding == null ? Float.NaN : (float) finding.threshold(),
                finding == null ? Float.NaN : (float) finding.weight(),
                1,
                verdict.status() == Verdict.Status.ALERT ? 1 : 0,
                verdict.status() == Verdict.Status.WARMING ? 1 : 0);
        slabs++;
        alerts += point.alerts;
        append(point);
    }

    /** Merges neighbours until there are at most this many points. */
    void thin(int most) {
        while (points.size() > most) {
            ArrayDeque<Point> before = points;
            points = new ArrayDeque<>();
            step *= 2;
            before.forEach(this::append);
        }
    }

    void keepNewest(int most) {
        boolean shrinks = points.size() > most + 1;
        while (points.size() > most) {
            uncount(points.removeFirst());
        }
        if (shrinks) {
            points = new ArrayDeque<>(points);
        }
    }

    /** Drops the slabs from this seq on. */
    void rewind(long seq) {
        while (!points.isEmpty() && points.getLast().seq >= seq) {
            uncount(points.removeLast());
        }
    }

    long firstSeq() {
        return points.getFirst().seq;
    }

    long slabs() {
        return slabs;
    }

    long alerts() {
        return alerts;
    }

    void describe(ObjectNode stream) {
        stream.put("step", step);
        ArrayNode rows = stream.putArray("points");
        for (Point point : points) {
            rows.addArray()
                    .add(point.seq)
                    .add(point.time)
                    .add(Json.number(point.score, 3))
                    .add(Json.number(point.threshold, 3))
                    .add(Json.number(point.weight, 3))
                    .add(point.alerts)
                    .add(point.warming > 0 ? 1 : 0);
        }
    }

    private void append(Point point) {
        boolean joins = !points.isEmpty() && points.getLast().seq / step == point.seq / step;
        points.addLast(joins ? points.removeLast().merge(point) : point);
    }

    private void uncount(Point point) {
        slabs -= point.slabs;
        alerts -= point.alerts;
    }
}

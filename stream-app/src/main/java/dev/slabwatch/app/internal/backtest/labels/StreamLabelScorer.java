package dev.slabwatch.app.internal.backtest.labels;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Verdict;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Matches one stream's verdicts to its labels. Each waits for the next, whose time says where its own ends. */
final class StreamLabelScorer {
    /** Receives the score of each slab that has no label. */
    interface Others {
        void add(double score) throws IOException;
    }

    /** A label in one of the stream's lives. */
    record Key(Label label, int life) {}

    final Map<Key, LabelOutcome> incidents = new LinkedHashMap<>();

    private final String stream;
    private final Truth truth;
    private final Others others;
    private final LabelIndex bySeq;
    private final LabelIndex byTime;
    private final DoubleStream.Builder labelledScores = DoubleStream.builder();
    private final FalseIncidents falseIncidents = new FalseIncidents();
    private final Lives lives = new Lives();
    private @Nullable Verdict waiting;
    private long step;
    private long slabs;
    private long labelled;
    private long hits;
    private long falseAlarms;
    private long allIncidents;
    private long trueIncidents;

    /** The life and the id of the last incident, and whether it has had an alert on a labelled slab. */
    private List<Long> lastIncident = List.of();

    private boolean lastIsTrue;

    StreamLabelScorer(String stream, Truth truth, Others others) {
        this.stream = stream;
        this.truth = truth;
        this.others = others;
        List<Label> own = truth.labels().stream()
                .filter(label -> label.stream().orElse(stream).equals(stream))
                .toList();
        bySeq = new LabelIndex(own.stream().filter(label -> !label.byTime()));
        byTime = new LabelIndex(own.stream().filter(Label::byTime));
    }

    void add(Verdict verdict) throws IOException {
        if (waiting != null) {
            long gap = verdict.time() - waiting.time();
            // A slab does not stand for a long pause after it.
            score(waiting, step > 0 && gap > 2 * step ? step : gap);
            step = gap > 0 ? gap : step;
        }
        waiting = verdict;
    }

    /** Scores the last verdict, and returns the labelled slabs' scores. */
    double[] finish() throws IOException {
        if (waiting != null) {
            score(waiting, step);
        }
        return labelledScores.build().toArray();
    }

    Figures figures(double averagePrecision) {
        return new Figures(
                slabs,
                labelled,
                hits,
                falseAlarms,
                falseIncidents.count(),
                trueIncidents,
                allIncidents - trueIncidents,
                averagePrecision);
    }

    private void score(Verdict verdict, long duration) throws IOException {
        int life = lives.add(verdict.seq());
        List<Label> labels = new ArrayList<>(bySeq.at(verdict.seq(), verdict.seq() + 1));
        labels.addAll(byTime.at(verdict.time(), verdict.time() + Math.max(1, duration)));
        if (verdict.incident().isPresent() && !verdict.notes().contains(Verdict.Note.LATE)) {
            countIncident(List.of((long) life, verdict.incident().getAsLong()), !labels.isEmpty());
        }
        if (verdict.seq() < truth.firstSeq() || verdict.time() < truth.firstTime()) {
            return;
        }
        boolean alert = verdict.status() == Verdict.Status.ALERT;
        double score = verdict.finding().map(Finding::score).orElse(0.0);
        slabs++;
        falseIncidents.add(alert, !labels.isEmpty());
        if (labels.isEmpty()) {
            falseAlarms += alert ? 1 : 0;
            others.add(score);
            return;
        }
        labelled++;
        hits += alert ? 1 : 0;
        labelledScores.add(score);
        LabelOutcome.Mark mark = new LabelOutcome.Mark(verdict.seq(), verdict.time());
        for (Label label : labels) {
            incidents.merge(
                    new Key(label, life),
                    new LabelOutcome(stream, life, label, mark, mark, alert ? Optional.of(mark) : Optional.empty()),
                    LabelOutcome::followedBy);
        }
    }

    private void countIncident(List<Long> incident, boolean onLabel) {
        if (!incident.equals(lastIncident)) {
            lastIncident = incident;
            lastIsTrue = false;
            allIncidents++;
        }
        trueIncidents += onLabel && !lastIsTrue ? 1 : 0;
        lastIsTrue |= onLabel;
    }
}

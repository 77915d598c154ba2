package dev.slabwatch.app.internal.backtest.drill;

import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Follows one stream with a detector of its own, and keeps its latest few {@link Trial}s. */
final class TrialRecorder {

    private static final int TRIALS = 3;

    /** Trials start at least this share of the stream's age apart, so that the last few span a good part of it. */
    private static final int AGE_PER_SPACING = 8;

    /** The slabs that no checkpoint needs any more are dropped this often. */
    private static final int PRUNED_EVERY = 1024;

    private final Settings settings;
    private final Detector detector;
    private final Map<Long, Slab> slabs = new HashMap<>();
    private final Deque<Trial> trials = new ArrayDeque<>();
    private @Nullable Trial open;
    private long nextStart = Trial.SLABS;

    /** A named stream may send its names only with its first slab. */
    private List<List<String>> firstNames = List.of();

    /** The cells that were judged in the latest slab that had any. */
    private List<Expectations.Watched> judged = List.of();

    TrialRecorder(Settings settings) {
        this.settings = settings.with(DetectorSettings.CELL_METRICS.name(), "");
        this.detector = new Detector(settings.with(DetectorSettings.CELL_METRICS.name(), "*"));
    }

    /** Takes the next slab. One that the detector refuses has been reported by the backtest itself. */
    void add(Slab slab, OptionalLong receivedAt) {
        long time = receivedAt.orElse(1000 * detector.nextSeq());
        Judgement judgement;
        try {
            judgement = detector.examine(slab, time);
        } catch (RefusedSlabException e) {
            return;
        }
        Verdict verdict = judgement.verdict();
        judgement.expectations().ifPresent(expected -> judged = expected.watched());
        if (verdict.seq() == 0 || verdict.notes().contains(Verdict.Note.RESHAPED)) {
            firstNames = slab.names();
        }
        slabs.put(verdict.seq(), slab);
        if (verdict.notes().contains(Verdict.Note.RESHAPED)) {
            trials.clear();
            open = null;
        }
        boolean alerted = verdict.status() == Verdict.Status.ALERT;
        if (open != null) {
            extend(open, new Trial.Seen(slab.withNamesIfLacking(firstNames), time, alerted));
        }
        boolean starts = open == null && verdict.status() == Verdict.Status.NORMAL && detector.nextSeq() >= nextStart;
        if (starts || verdict.seq() % PRUNED_EVERY == 0) {
            Checkpoint checkpoint = detector.checkpoint();
            slabs.keySet().removeIf(seq -> Arrays.binarySearch(checkpoint.retained(), seq) < 0);
            open = starts ? new Trial(settings, checkpoint, Map.copyOf(slabs)) : open;
        }
    }

    List<Trial> trials() {
        return List.copyOf(trials);
    }

    /** Returns the cells that are judged one by one, by their names or else their positions. */
    List<List<String>> cells() {
        return judged.stream()
                .map(cell -> cell.names().isEmpty() ? Trial.texts(cell.index()) : cell.names())
                .toList();
    }

    private void extend(Trial trial, Trial.Seen slab) {
        trial.add(slab);
        if (trial.isSpoiled()) {
            open = null;
        } else if (trial.isWhole()) {
            trials.add(trial);
            if (trials.size() > TRIALS) {
                trials.remove();
            }
            open = null;
            nextStart = detector.nextSeq() + detector.nextSeq() / AGE_PER_SPACING - Trial.SLABS;
        }
    }
}

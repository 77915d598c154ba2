package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.BitSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;

/**
 * Finds the cells whose sharp peaks come on a schedule, of any length. Such a peak is excused when it is due, and is a
 * fault if it does not come. Only a cell that has had a peak takes any room, and only one with a schedule takes any time.
 */
public final class Beats {

    /** A peak starts with a jump of this many usual changes, which is about 8 σ. It must also be over the floor on the cell's noise. */
    private static final float LEAST_USUALS = 7;

    /** A cell that has not come back after this many slabs has taken a step, and not had a peak. */
    private static final int LONGEST_PEAK_SLABS = 120;

    /** Slabs are missing between two that are more than this many intervals apart. */
    private static final double GAP_INTERVALS = 1.5;

    /** A schedule is forgotten after a gap of this many peaks, by when it would be out of step. */
    private static final int MOST_SKIPPED = 1000;

    private final NavigableMap<Integer, Beat> beats;
    private final NavigableMap<Integer, Peak> open;

    /** The cells whose schedule has had a hit, and is therefore followed. */
    private final BitSet followed = new BitSet();

    private long interval;
    private long lastTime;

    /**
     * What is saved of the beats.
     *
     * @param open the peaks that are under way
     * @param interval the usual milliseconds between slabs, or 0 if no beats are looked for
     */
    public record State(Map<Integer, Beat> beats, Map<Integer, Peak> open, long interval, long lastTime) {
        public static final State NONE = new State(Map.of(), Map.of(), 0, 0);
    }

    /** Hears of a cell whose peaks have just proved to keep their schedule. */
    interface Found {
        void accept(int k, float height);
    }

    Beats(State state) {
        beats = new TreeMap<>(state.beats());
        open = new TreeMap<>(state.open());
        interval = state.interval();
        lastTime = state.lastTime();
        beats.forEach((k, beat) -> followed.set(k, beat.hits() > 0));
    }

    /** Sets the usual time between slabs. With 0, all beats are forgotten. */
    void follow(long newInterval) {
        interval = newInterval;
        if (interval == 0) {
            beats.clear();
            open.clear();
            followed.clear();
        }
    }

    /** Returns the height of the peak that cell k may have in this slab, or 0 if none is expected. */
    public float expected(int k, Observation slab) {
        Beat beat = followed.get(k) ? beats.get(k) : null;
        return beat != null && beat.isExpected(interval) && beat.covers(slab.time(), offset(slab), interval)
                ? beat.height()
                : 0;
    }

    /** Says whether cell k leaves out some of its peaks by habit, as a job for weekdays does. */
    boolean rests(int k) {
        return Objects.requireNonNull(beats.get(k)).usualStreak() > 0;
    }

    /** Returns some errors with NaN for the cells that may have a peak in this slab. The array may be shared. */
    float[] withoutPeaks(float[] errors, Observation slab) {
        float[] kept = followed.isEmpty() ? errors : errors.clone();
        for (int k : cells()) {
            kept[k] = expected(k, slab) * errors[k] > 0 ? Float.NaN : errors[k];
        }
        return kept;
    }

    /** Returns the cells that may have a schedule. */
    public int[] cells() {
        int[] cells = new int[followed.cardinality()];
        for (int n = 0, k = -1; n < cells.length; n++) {
            k = followed.nextSetBit(k + 1);
            cells[n] = k;
        }
        return cells;
    }

    /** Returns the height of cell k's peak if this slab was its last chance to come and it has not, and otherwise 0. */
    public float overdue(int k, Observation slab, float change) {
        Beat beat = beats.get(k);
        boolean missed = beat != null
                && beat.isReliable(interval)
                && isLastChance(beat, slab)
                && isWatched(slab, change)
                && !open.containsKey(k)
                && !startsPeak(beat, change);
        return missed ? Objects.requireNonNull(beat).height() : 0;
    }

    /** Takes in a slab, given each cell's position, its change since the last slab, its usual change and its σ. */
    void learn(Observation slab, float[] positions, float[] changes, float[] usual, float[] sigma, Found found) {
        if (interval == 0) {
            return;
        }
        long time = slab.time();
        BitSet busy = new BitSet();
        open.keySet().forEach(busy::set);
        for (int k = busy.nextSetBit(0); k >= 0; k = busy.nextSetBit(k + 1)) {
            carry(k, slab, positions[k], found);
        }
        for (int k : Rows.beyond(changes, usual, LEAST_USUALS)) {
            if (!busy.get(k) && usual[k] > 0 && Math.abs(changes[k]) > sigma[k]) {
                open.put(k, new Peak(time, time, positions[k] - changes[k], changes[k]));
            }
        }
        for (int k = followed.nextSetBit(0); k >= 0; k = followed.nextSetBit(k + 1)) {
            Beat beat = Objects.requireNonNull(beats.get(k));
            if (!busy.get(k)
                    && beat.schedule().isOnTime(time, offset(slab), interval)
                    && startsPeak(beat, changes[k])) {
                open.put(k, new Peak(time, time, positions[k] - changes[k], changes[k]));
            }
            if (!open.containsKey(k)) {
                pass(k, beat, slab, changes[k]);
            }
        }
        lastTime = time;
    }

    /** Forgets a peak that is under way, since the cell's positions have a new meaning. */
    void restart(int k) {
        open.remove(k);
    }

    Beats mapped(CellMapping mapping) {
        IntUnaryOperator destinations = mapping.destinations();
        return new Beats(new State(moved(beats, destinations), moved(open, destinations), interval, lastTime));
    }

    long bytes() {
        return 200 + 140L * beats.size() + 96L * open.size();
    }

    State state() {
        return new State(beats, open, interval, lastTime);
    }

    private void carry(int k, Observation slab, float position, Found found) {
        Peak peak = Objects.requireNonNull(open.remove(k));
        if (peak.goesOn(position)) {
            if (slab.time() - peak.start() < LONGEST_PEAK_SLABS * interval) {
                open.put(k, peak.with(slab.time(), position));
            }
            return;
        }
        Beat before = beats.get(k);
        Beat after = before == null ? Beat.first(peak, offset(slab)) : before.after(peak, offset(slab), interval);
        put(k, after);
        if (before != null && after.isNewlySure() && !before.isNewlySure()) {
            found.accept(k, after.height());
        }
    }

    /** Moves a schedule past a peak that can no longer come. One that was due during a gap in the data is not missed. */
    private void pass(int k, Beat beat, Observation slab, float change) {
        boolean watched = isWatched(slab, change);
        long offset = offset(slab);
        Beat next = beat;
        if (watched && isLastChance(beat, slab)) {
            next = beat.skipped(offset, true);
        }
        for (int n = 0; hasPassed(next, slab, watched); n++) {
            if (n == MOST_SKIPPED) {
                beats.remove(k);
                followed.clear(k);
                return;
            }
            next = next.skipped(offset, false);
        }
        put(k, next);
    }

    /** Says whether a peak can no longer be seen to come, since its time is over or the cell was not watched during it. */
    private boolean hasPassed(Beat beat, Observation slab, boolean watched) {
        long deadline = beat.deadline(offset(slab), interval);
        return slab.time() > deadline
                || (!watched && slab.time() >= deadline - 2 * beat.schedule().tolerance(interval));
    }

    private void put(int k, Beat beat) {
        beats.put(k, beat);
        followed.set(k, beat.hits() > 0);
    }

    /** Says whether no later slab can start the peak that is due. */
    private boolean isLastChance(Beat beat, Observation slab) {
        long deadline = beat.deadline(offset(slab), interval);
        return slab.time() + interval > deadline && slab.time() - interval <= deadline;
    }

    private boolean isWatched(Observation slab, float change) {
        return !Float.isNaN(change) && (double) (slab.time() - lastTime) <= GAP_INTERVALS * (double) interval;
    }

    private static boolean startsPeak(Beat beat, float change) {
        return change / beat.height() > Peak.FOOT_SHARE;
    }

    private static long offset(Observation slab) {
        return slab.localTime() - slab.time();
    }

    private static <T> Map<Integer, T> moved(Map<Integer, T> cells, IntUnaryOperator destinations) {
        Map<Integer, T> moved = new TreeMap<>();
        cells.forEach((k, value) -> moved.put(destinations.applyAsInt(k), value));
        moved.remove(-1);
        return moved;
    }
}

package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.stream.Differencing;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.SlabInterval;
import dev.slabwatch.model.internal.stream.Values;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;

/** Finds the counters among the cells. A counter has no level to return to, so it is read as its change. */
final class Counters {
    private Counters() {}

    /**
     * Says whether the cells are due to be tested again. They are once in {@code windowSlabs} slabs, and more often
     * while the window, which starts at {@code oldestSeq}, spans fewer.
     */
    static boolean isReviewDue(long lastLaidOutAt, long seq, long oldestSeq, int windowSlabs) {
        // The seq alone does not give the age, since it carries on when a stream starts again in a new shape.
        boolean young = seq <= windowSlabs || seq - oldestSeq + 1 < windowSlabs;
        long every = young ? LearnTuning.YOUNG_REVIEW_SLABS : windowSlabs;
        return seq / every > lastLaidOutAt / every;
    }

    /**
     * Returns the layout with the differencing that suits the window. Cells stay as they were on the last layout unless
     * the window speaks clearly against that, since a cell that changes loses its long memory. They are tested only if
     * {@code test} is set. A cell of the last layout becomes a counter only if it is {@code atRecord}, which means that
     * it has never been higher. A gauge may well climb for a whole window.
     */
    static GridLayout differenced(
            GridLayout layout, GridLayout last, List<Observation> window, boolean test, IntPredicate atRecord) {
        Differencing before = last.differencing();
        if ((before.counters().isEmpty() && !test) || !Mechanism.COUNTERS.isOn()) {
            return layout;
        }
        int[] origins = layout.origins(last.with(Differencing.NONE));
        List<double[]> slabs = test
                ? window.stream()
                        .map(slab -> Values.listed(layout.readAsSent(slab)))
                        .toList()
                : List.of();
        BitSet counters = new BitSet();
        for (int k = 0; k < origins.length; k++) {
            boolean isNew = origins[k] < 0;
            boolean was = !isNew && before.isCounter(origins[k]);
            counters.set(k, test ? (was || isNew || atRecord.test(origins[k])) && isCounter(slabs, k, was) : was);
        }

        // The interval is the unit of the counters' rates, so it is not measured again while there are any.
        long interval = before.interval() > 0 ? before.interval() : SlabInterval.of(window);
        return counters.isEmpty()
                ? layout
                : layout.with(new Differencing(counters, interval < SlabInterval.LEAST_TIMED_MILLIS ? 0 : interval));
    }

    /**
     * A counter never falls, except to start again from about zero. That tells it from a heap, which is collected down
     * to what is still in use. It stays a counter while it stands still, and through a few small falls.
     */
    private static boolean isCounter(List<double[]> slabs, int k, boolean was) {
        int rises = 0;
        int restarts = 0;
        int falls = 0;
        double last = Double.NaN;
        for (double[] slab : slabs) {
            boolean restart = Differencing.isRestart(last, slab[k]);
            rises += slab[k] > last ? 1 : 0;
            restarts += restart ? 1 : 0;
            falls += slab[k] < last && !restart ? 1 : 0;
            if (falls > (was ? LearnTuning.MOST_COUNTER_FALLS : 0)
                    || (restart && slab[k] > last / LearnTuning.RISES_PER_RESTART)) {
                return false;
            }
            last = Double.isNaN(slab[k]) ? last : slab[k];
        }
        return rises
                >= LearnTuning.RISES_PER_RESTART * (was ? restarts - LearnTuning.MOST_COUNTER_FALLS : restarts + 1);
    }
}

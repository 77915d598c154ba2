package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Cells;
import java.util.BitSet;
import java.util.function.Function;

/**
 * Says which cells are counters. A counter has no level to return to, so it is read as its change from the previous slab.
 *
 * @param counters their numbers on the grid. Nobody may change the set.
 * @param interval the usual milliseconds between slabs, or 0 if their times say nothing
 */
public record Differencing(BitSet counters, long interval) {
    public static final Differencing NONE = new Differencing(new BitSet(), 0);

    public boolean isCounter(int k) {
        return counters.get(k);
    }

    /** Says whether a counter that went from one value to the next has started again from zero. */
    public static boolean isRestart(double before, double now) {
        return now >= 0 && now < before / 2;
    }

    /** Returns the values to model. A change is missing where there is no earlier value, or a counter has restarted. */
    Cells apply(Observation observation, Cells sent, Function<Observation, Cells> reader) {
        if (counters.isEmpty()) {
            return sent;
        }
        Observation previous = observation.previous();
        Cells before = previous == null || previous.time() > observation.time() ? null : reader.apply(previous);
        double steps = previous == null ? 1 : intervalsBetween(previous, observation);
        double[] values = Values.listed(sent).clone();
        for (int k = counters.nextSetBit(0); k >= 0; k = counters.nextSetBit(k + 1)) {
            double earlier = before == null ? Double.NaN : before.get(k);
            double change = isRestart(earlier, values[k]) ? Double.NaN : (values[k] - earlier) / steps;
            values[k] = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, change));
        }
        return new Cells.Dense(values);
    }

    /**
     * A counter is judged by its rate, so the slabs' own times count exactly. The times at which records arrived say
     * only how many slabs were lost between them.
     */
    private double intervalsBetween(Observation earlier, Observation later) {
        double intervals = interval == 0 ? 0 : ((double) later.time() - (double) earlier.time()) / (double) interval;
        return intervals > 0 && later.isTimed() ? intervals : Math.max(1, Math.rint(intervals));
    }
}

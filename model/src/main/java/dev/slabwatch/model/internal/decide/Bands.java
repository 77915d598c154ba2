package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.score.Evidence;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Each cell's expected value, and the band around it inside which the cell is ordinary. A cell at fault is
 * ordinary again only inside the band of its fault. All figures are in the user's units.
 */
final class Bands {
    private final Evidence evidence;
    private final float cutoff;
    private final Map<Integer, Fault> faults = new HashMap<>();

    /** The reach of the cells that have alerted at a smaller error than makes an outlier, which is negative for a drop. */
    private final Map<Integer, Double> narrowed = new HashMap<>();

    /** Takes the faults that offend, and the |z| beyond which any other cell is an outlier. */
    Bands(Evidence evidence, List<Fault> offending, float cutoff) {
        this.evidence = evidence;
        this.cutoff = cutoff;
        for (Fault fault : offending) {
            if (fault.scope() == Fault.Scope.CELL && !fault.check().isOfRuns()) {
                faults.put(fault.place(), fault);
            }
        }
    }

    double expected(int k) {
        return evidence.values().at(k, predicted(k));
    }

    /** Returns the upper end of cell k's band, or else its lower end. */
    double edge(int k, boolean upper) {
        return evidence.values().at(k, predicted(k) + (upper ? reach(k, true) : -reach(k, false)));
    }

    /** Returns the largest ordinary rise, or else drop, of cell k as a deviation. */
    private double reach(int k, boolean rise) {
        Fault fault = faults.get(k);
        double usual = usualReach(k, rise);
        Double narrow = narrowed.isEmpty() ? null : narrowed.get(k);
        if (narrow != null && (narrow > 0) == rise) {
            return Math.abs(narrow);
        }
        return fault != null && (fault.limit() > 0) == rise ? Math.min(fault.band(), usual) : usual;
    }

    /** Returns what {@link #reach} would be if the cell were not at fault. */
    double usualReach(int k, boolean rise) {
        return cutoff * view(k).scales().of(k, rise);
    }

    Expectations.Reading reading(int k) {
        return new Expectations.Reading(evidence.values().sent().get(k), expected(k), edge(k, false), edge(k, true));
    }

    /** Says whether a value of cell k is inside its band. */
    boolean holds(int k, double value) {
        return value >= edge(k, false) && value <= edge(k, true);
    }

    /** Ends cell k's band at this share of the way to a deviation. */
    void narrow(int k, double deviation, double share) {
        narrowed.put(k, share * (deviation - predicted(k)));
    }

    private double predicted(int k) {
        Fault fault = faults.isEmpty() ? null : faults.get(k);
        // Both views may have followed a cell that has drifted, or that has left its range by its usual steps. Neither
        // knows of a peak that is due.
        boolean followed = fault != null
                && (fault.check() == Fault.Check.DRIFT
                        || fault.check() == Fault.Check.RANGE
                        || fault.check() == Fault.Check.OVERDUE);
        return fault != null && followed ? fault.due() : view(k).predicted().applyAsDouble(k);
    }

    private Evidence.View view(int k) {
        return evidence.views().get(evidence.worstView(k));
    }
}

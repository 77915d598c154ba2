package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.memory.Envelope;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** The faults of one kind of place in one slab, as they are being found. A place has at most one. */
final class Faults {
    private final Fault.Scope scope;
    private final FaultLimits limits;
    private final Allowance allowance;
    private final List<Fault> open = new ArrayList<>();
    private final BitSet places = new BitSet();
    /** The places whose fault was opened by the check of the range. */
    private final BitSet ranged = new BitSet();

    private final BitSet back = new BitSet();

    /** Raises a limit on a place's errors for as long as too little is known of that place. */
    interface Allowance {
        Allowance NONE = (place, limit) -> limit;

        float raise(int place, float limit);
    }

    Faults(Fault.Scope scope, FaultLimits limits, Allowance allowance) {
        this.limits = limits;
        this.allowance = allowance;
        this.scope = scope;
    }

    /** Returns the faults that are open after this slab. */
    List<Fault> open() {
        return open;
    }

    boolean has(int place) {
        return places.get(place);
    }

    /** Returns the places that were at fault, and are inside their bands in this slab. */
    int[] back() {
        return back.isEmpty() ? new int[0] : back.stream().toArray();
    }

    /**
     * Opens a fault if an error is beyond its limit. The place is back to normal once most of this error has gone.
     *
     * @param expected the deviation that the place would have without the fault
     */
    void check(int place, Fault.Check check, float error, float usualLimit, float expected) {
        if (has(place) && !ranged.get(place)) {
            return;
        }
        float limit = check.isOfRuns() ? usualLimit : allowance.raise(place, usualLimit);
        if (!(Math.abs(error) > limit)) {
            return;
        }
        // The range says least about what the place should be, so a sharper check takes its fault over.
        boolean sharper = check == Fault.Check.STEP || check == Fault.Check.TENSOR;
        Optional<Fault> earlier = has(place)
                ? open.stream().filter(fault -> fault.place() == place).findAny()
                : Optional.empty();
        if (earlier.isEmpty() || sharper) {
            earlier.ifPresent(open::remove);
            long slabs = Math.max(check.slabs(), earlier.map(Fault::slabs).orElse(0L));
            float band = check.isOfRuns() ? limit : Math.min(limit, MemoryTuning.BAND_SHARE * Math.abs(error));
            add(new Fault(
                    scope,
                    place,
                    check,
                    slabs,
                    Math.copySign(limit, error),
                    band,
                    0,
                    Math.abs(error) / limit,
                    expected));
        }
    }

    /**
     * Carries a fault on, given its error in this slab. It ends once the errors inside its band add up to a few σ,
     * which is a CUSUM test. So a gross fault ends with its first ordinary slab, and a mild one is not ended by noise.
     * A gap in the values leaves a fault open, but is not counted as an offence.
     */
    void carry(Fault fault, float error, float sigma, float expected) {
        // The longer a fault has lasted, the less likely it is to end in any one slab, so its band slowly narrows.
        float band = fault.band() / (float) (1 + fault.slabs() / FaultTuning.RARE_STEP_SLABS);
        float beyond = Float.isNaN(error) ? 0 : Math.signum(fault.limit()) * error - band;
        float doubt = beyond == 0 ? fault.doubt() : Math.max(0, fault.doubt() - beyond / Math.min(sigma, fault.band()));
        back.set(fault.place(), beyond < 0);
        if (doubt < Sigmas.SLIGHT && Mechanism.HOLDING.isOn()) {
            add(fault.next(doubt, 1 + (double) beyond / Math.abs(fault.limit()), expected));
        }
    }

    /** Carries on the fault of a run for as long as the run lasts. */
    void carryRun(Fault fault, float run, float expected) {
        if (run / fault.limit() > 1) {
            add(fault.next(0, run / fault.limit(), expected));
        }
    }

    /** Carries on the fault of a calm place until it varies half as much as it used to. */
    void carryCalm(Fault fault, float calm, float expected) {
        if (calm > 2) {
            add(fault.next(0, calm / 2, expected));
        }
    }

    /** Opens the fault of a peak of this height that has not come. */
    void openOverdue(int place, float height, float expected) {
        if (!has(place)) {
            float band = MemoryTuning.BAND_SHARE * Math.abs(height);
            add(new Fault(
                    scope, place, Fault.Check.OVERDUE, 1, -height, band, 0, 1 / MemoryTuning.BAND_SHARE, expected));
        }
    }

    /** Lets the fault of a single moment alert in a second slab, so that {@code consecutive=2} does not hide it. */
    void carryBriefly(Fault fault) {
        if (fault.slabs() == 1) {
            add(fault.next(0, fault.strength(), fault.expected()));
        }
    }

    /** Opens a fault if a run of repeated values, or a negative one of gaps, is too long. */
    void checkRun(int place, float run, Envelope runs, float expected) {
        if (Mechanism.RUN_CHECK.isOn()) {
            check(
                    place,
                    run > 0 ? Fault.Check.STUCK : Fault.Check.MISSING,
                    run,
                    limits.run(runs, place, run > 0),
                    expected);
        }
    }

    private void add(Fault fault) {
        open.add(fault);
        places.set(fault.place());
        ranged.set(fault.place(), fault.check() == Fault.Check.RANGE);
    }
}

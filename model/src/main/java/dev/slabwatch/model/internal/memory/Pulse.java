package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.List;

/**
 * The runs of a whole stream, by way of a fingerprint of each slab. They show a frozen camera, or a source that is
 * down.
 */
public final class Pulse {
    /** Roughly the number of cells that make a large slab's fingerprint. Noise changes some of them in every frame. */
    private static final int FINGERPRINT_CELLS = 256;

    private final Ledger ledger;
    private final RunLengths runs;
    private List<Fault> faults;

    /** What is saved of the pulse: its ledger, the last slab's fingerprint, and any open fault. */
    public record State(Ledger.State ledger, double last, List<Fault> faults) {}

    /**
     * One slab's pulse.
     *
     * @param run the run that the stream is in, as {@link RunLengths} counts it
     * @param resting whether that run has been accepted as normal
     */
    public record Reading(double fingerprint, float run, boolean resting) {}

    public Pulse() {
        this(new State(new Ledger(1).state(), Double.NaN, List.of()));
    }

    public Pulse(State state) {
        ledger = new Ledger(state.ledger());
        runs = new RunLengths(ledger, new double[] {state.last()});
        faults = state.faults();
    }

    public boolean isAtFault() {
        return !faults.isEmpty();
    }

    public List<Fault> faults() {
        return faults;
    }

    public Envelope envelope() {
        return runs.envelope();
    }

    public Reading measure(Observation slab) {
        double[] fingerprint = {fingerprint(slab)};
        return new Reading(
                fingerprint[0],
                runs.after(fingerprint)[0],
                runs.resting(fingerprint).get(0));
    }

    /** Learns a slab, under the lesson of the whole stream as one series. */
    public void learn(Reading reading, Lesson lesson) {
        runs.learn(new double[] {reading.fingerprint()}, new float[] {reading.run()}, lesson);
        ledger.advance();
        faults = lesson.faults();
    }

    /** Accepts the run that the stream is in as normal. */
    public void accept() {
        runs.rest(0);
        faults = List.of();
    }

    public long bytes() {
        return ledger.bytes();
    }

    public State state() {
        return new State(ledger.state(), runs.last()[0], faults);
    }

    /** Returns one value that stands for a slab. It is 0 for a slab of zeros, and NaN for a slab with no values. */
    private static double fingerprint(Observation slab) {
        if (slab.content().compareTo(Observation.Content.ZEROS) <= 0) {
            return slab.content() == Observation.Content.ZEROS ? 0 : Double.NaN;
        }
        Cells cells = slab.cells();
        // A frame's bytes are read one by one, since only a few of them are needed.
        Cells given = cells instanceof Cells.Sparse sparse ? new Cells.Dense(sparse.values()) : cells;
        int count = cells instanceof Cells.Sparse sparse
                ? sparse.values().length
                : (int) slab.shape().cells();
        int step = Sampling.step(count, FINGERPRINT_CELLS);
        // The hash is a sum, so that it does not depend on the order of a small slab's names.
        long hash = 0;
        for (int n = 0; n < count; n += step) {
            long place = cells instanceof Cells.Sparse sparse ? place(slab, sparse.cells()[n]) : 0;
            long bits = (Double.doubleToLongBits(given.get(n)) + place) * 0x9E3779B97F4A7C15L;
            hash += (bits ^ bits >>> 29) * 0xBF58476D1CE4E5B9L;
        }
        return (double) hash;
    }

    /**
     * Returns a hash of where a listed cell is on the stream's axes. Graphs whose edges are all 1 differ only in that.
     */
    private static long place(Observation slab, long cell) {
        int[] index = slab.shape().index(cell);
        long hash = 0;
        for (int axis = 0; axis < index.length; axis++) {
            hash = 1_000_003 * hash + (axis < slab.slots().length ? slab.slots()[axis][index[axis]] : index[axis]);
        }
        return hash;
    }
}

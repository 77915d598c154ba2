package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * Notices a series that always had a value and now has none, or that always varied and now repeats itself. A series is
 * a cell, or a whole stream by way of its slabs' {@link #fingerprint}.
 *
 * @param last each series' last value, or NaN if it has had none
 */
@SuppressWarnings("ArrayRecordComponent")
public record Liveness(double[] last, RunLengths missing, RunLengths repeats) {
    static Liveness unknown(int series) {
        double[] last = new double[series];
        Arrays.fill(last, Double.NaN);
        return new Liveness(last, RunLengths.none(series), RunLengths.none(series));
    }

    /** Returns one value that stands for a slab. It is the same for equal slabs, and NaN for a slab with no values. */
    static double[] fingerprint(Observation slab) {
        Cells cells = slab.cells();
        // A frame's bytes are read one by one, since only a few of them are needed.
        Cells given = cells instanceof Cells.Sparse sparse ? new Cells.Dense(sparse.values()) : cells;
        int count = cells instanceof Cells.Sparse sparse
                ? sparse.values().length
                : (int) slab.shape().cells();
        int step = Sampling.step(count, SymptomTuning.FINGERPRINT_CELLS);
        // The hash is a sum, so that it does not depend on the order of a small slab's names.
        long hash = 0;
        for (int n = 0; n < count; n += step) {
            long place = cells instanceof Cells.Sparse sparse ? place(slab, sparse.cells()[n]) : 0;
            long bits = (Double.doubleToLongBits(given.get(n)) + place) * 0x9E3779B97F4A7C15L;
            hash += (bits ^ bits >>> 29) * 0xBF58476D1CE4E5B9L;
        }
        return new double[] {slab.content() == Observation.Content.MISSING ? Double.NaN : (double) hash};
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

    /** Returns the symptoms that these values would show, by series. Nothing is learned. */
    List<Symptom> check(double[] values, IntToDoubleFunction expected) {
        List<Symptom> symptoms = new ArrayList<>();
        for (int k : repeats.longRuns()) {
            float factor = Symptom.multiplicityFactor(values.length);
            if (repeats.strength(k) > factor && values[k] == last[k]) {
                symptoms.add(new Symptom(
                        Optional.of(Finding.How.STUCK), k, repeats.strength(k) / factor, expected.applyAsDouble(k)));
            }
        }
        for (int k : missing.longRuns()) {
            if (missing.strength(k) > 1 && Double.isNaN(values[k])) {
                symptoms.add(new Symptom(
                        Optional.of(Finding.How.MISSING), k, missing.strength(k), expected.applyAsDouble(k)));
            }
        }
        return symptoms;
    }

    void learn(double[] values) {
        float[] present = new float[values.length];
        float[] absent = new float[values.length];
        float[] changed = new float[values.length];
        for (int k = 0; k < values.length; k++) {
            if (Double.isNaN(values[k])) {
                absent[k] = Double.isNaN(last[k]) ? 0 : 1;
            } else {
                // This is 1 if any bit differs. A branch would be mispredicted for every small count.
                long difference = Double.doubleToRawLongBits(values[k] + 0.0) ^ Double.doubleToRawLongBits(last[k]);
                changed[k] = (int) ((difference | -difference) >>> 63);
                present[k] = 1;
                last[k] = values[k] + 0.0;
            }
        }
        missing.learn(absent, present);
        Rows.add(present, -1, changed);
        repeats.learn(present, changed);
    }

    /** Accepts whatever run series k is in as normal. */
    void accept(int k) {
        missing.accept(k);
        repeats.accept(k);
    }

    void fade() {
        missing.fade();
        repeats.fade();
    }

    Liveness mapped(CellMapping mapping) {
        return new Liveness(mapping.over(last), missing.mapped(mapping), repeats.mapped(mapping));
    }

    long bytes() {
        return 200 + 40L * last.length;
    }
}

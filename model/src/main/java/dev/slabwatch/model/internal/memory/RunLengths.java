package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.internal.kernels.Rows;
import java.util.BitSet;

/**
 * The run that each series is in, and the envelope of its runs. A run is a stretch of slabs in which a series repeats
 * its value exactly, or has none. Repeats count upwards and gaps downwards, so one envelope holds both.
 */
public final class RunLengths {
    private static final float UNSEEN = 0.5f;

    private final double[] last;
    private final float[] current;

    /** It is 1 for a series whose run has been accepted as normal, until that run ends. It is {@link #UNSEEN} for one whose run has been unseen in part, and is therefore never learned. */
    private final float[] resting;

    private final Envelope envelope;

    /** Takes each series' last value, which is NaN if it has had none. */
    RunLengths(Ledger ledger, double[] last) {
        this.last = last;
        this.current = ledger.row("runs");
        this.resting = ledger.row("runs.resting");
        this.envelope = ledger.envelope("runs");
    }

    public Envelope envelope() {
        return envelope;
    }

    /** Returns the length of the run that each series would be in after these values, negative for a gap. */
    float[] after(double[] values) {
        float[] runs = new float[values.length];
        for (int k = 0; k < runs.length; k++) {
            if (Double.isNaN(values[k])) {
                runs[k] = Double.isNaN(last[k]) ? Float.NaN : Math.min(current[k], 0) - 1;
            } else {
                runs[k] = (float) Rows.oneIfZero(values[k] - last[k]) * (Math.max(current[k], 0) + 1);
            }
        }
        return runs;
    }

    /** Returns the series that go on resting with these values. They are neither judged nor learned. */
    BitSet resting(double[] values) {
        BitSet series = new BitSet();
        for (int k : Rows.beyond(resting, UNSEEN)) {
            series.set(k, current[k] < 0 ? Double.isNaN(values[k]) : values[k] == last[k]);
        }
        return series;
    }

    /** Returns the series that were resting, and are not among those that a slab has left unjudged. */
    public BitSet waking(BitSet ignored) {
        BitSet series = new BitSet();
        for (int k : Rows.beyond(resting, UNSEEN)) {
            series.set(k, !ignored.get(k));
        }
        return series;
    }

    /** Takes in a slab's values and the runs that they lead to. A run that was a fault is seen once, when it ends. */
    void learn(double[] values, float[] runs, Lesson lesson) {
        BitSet rests = resting(values);
        float[] shown = lesson.without(runs, 0).clone();
        for (int k : Rows.beyond(current, MemoryTuning.LASTING_SLABS)) {
            shown[k] = rests.get(k) ? Float.NaN : runs[k] * current[k] > 0 ? shown[k] : current[k];
        }
        for (int k : Rows.beyond(resting, 0)) {
            boolean unseen = resting[k] == UNSEEN;
            shown[k] = unseen ? Float.NaN : shown[k];
            resting[k] = unseen && runs[k] * current[k] > 0 ? UNSEEN : 0;
        }
        lesson.unseen().stream().forEach(k -> {
            shown[k] = Float.NaN;
            resting[k] = UNSEEN;
        });
        envelope.observe(shown);
        rests.stream().forEach(k -> resting[k] = 1);
        Rows.keepWithin(runs, current, Float.POSITIVE_INFINITY, current);
        for (int k = 0; k < last.length; k++) {
            last[k] = Double.isNaN(values[k]) ? last[k] : values[k];
        }
    }

    /** Accepts that series k stays as it is, whether it repeats its value or has none. */
    void rest(int k) {
        resting[k] = 1;
    }

    double[] last() {
        return last;
    }
}

package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.ErrorHistory;
import dev.slabwatch.model.internal.predict.Errors;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The memory of one way of predicting the cells. It keeps the {@link Habit} of the errors, and a running mean of them
 * with a habit of its own. The running mean shows a fault that is small but lasts.
 */
public final class ErrorMemory {
    private static final float RATE = 1 / ScoreTuning.SMOOTHING_SLABS;

    /** The standard deviation of the running mean of independent errors, in units of theirs. */
    private static final float MEAN_OF_NOISE = (float) Math.sqrt(RATE / (2 - RATE));

    private final Habit instant;
    private final Habit lasting;
    private final float[] mean;
    private final float[] meanVariance;
    private float[] fault;

    /**
     * What is saved of the memory.
     *
     * @param mean each cell's running mean error
     * @param meanVariance the variance of that mean
     * @param fault if the last slab was surprising, the z of each cell that was at fault and 0 for the others;
     *     otherwise empty
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record State(Habit.State instant, Habit.State lasting, float[] mean, float[] meanVariance, float[] fault) {}

    /**
     * One slab's errors, as z.
     *
     * @param mean the running mean with this slab in it
     * @param meanSigma the standard deviation of that mean
     * @param afresh whether the mean has started again from 0
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Standardised(Errors errors, Evidence.View view, float[] mean, float[] meanSigma, boolean afresh) {}

    ErrorMemory(int cells) {
        this(new Habit(cells), new Habit(cells), new float[cells], new float[cells], new float[0]);
    }

    ErrorMemory(State state) {
        this(new Habit(state.instant()), new Habit(state.lasting()), state.mean(), state.meanVariance(), state.fault());
    }

    private ErrorMemory(Habit instant, Habit lasting, float[] mean, float[] meanVariance, float[] fault) {
        this.instant = instant;
        this.lasting = lasting;
        this.mean = mean;
        this.meanVariance = meanVariance;
        this.fault = fault;
    }

    /**
     * Standardises a slab's errors and their running mean, which starts again from 0 if {@code afresh} is set. Nothing
     * is learned.
     */
    Standardised standardise(Errors errors, boolean afresh) {
        float[] next = Rows.sum(afresh ? 0 : 1 - RATE, mean, RATE, errors.values());
        float[] meanSigma = Rows.roots(meanVariance, MEAN_OF_NOISE, errors.sigma());

        float[] z = instant.standardise(errors.values(), errors.sigma(), errors.seen(), errors.floors(), 1);
        float[] lastingZ =
                lasting.standardise(next, meanSigma, errors.seen(), errors.floors(), ScoreTuning.LASTING_FLOOR_SHARE);
        return new Standardised(errors, new Evidence.View(errors.expected(), z, lastingZ), next, meanSigma, afresh);
    }

    /**
     * Returns the log-likelihood ratio of "the last slab's fault is over" to "it goes on", for a slab with these z. It
     * is 0 if there was no fault.
     */
    double recovery(float[] z) {
        double ratio = 0;
        for (int k = 0; k < fault.length; k++) {
            ratio += Float.isNaN(z[k]) ? 0 : fault[k] * (fault[k] / 2 - Rows.clip(z[k], ScoreTuning.LARGEST_FAULT_Z));
        }
        return ratio;
    }

    void learn(Standardised slab, boolean ordinary) {
        // The errors of a cell that is not judged may be from a wrong centre.
        instant.learn(slab.errors().judged(), ordinary);
        lasting.learn(Rows.masked(slab.mean(), slab.errors().sigma()), ordinary);
        fault = ordinary ? new float[0] : fault(slab);
        if (slab.afresh()) {
            Arrays.fill(mean, 0);
        }
        // A missing cell keeps its mean, and a cell that is not judged has none.
        Rows.keepWithin(slab.mean(), mean, Float.POSITIVE_INFINITY, mean);
        if (Rows.hasMissing(slab.errors().sigma())) {
            // Adding 0 × σ turns the mean into NaN where σ is NaN.
            Rows.add(mean, 0, slab.errors().sigma());
            Rows.zeroMissing(mean);
        }
        if (ordinary) {
            ErrorHistory.follow(
                    meanVariance,
                    slab.mean(),
                    slab.meanSigma(),
                    slab.view().lastingZ(),
                    slab.errors().seen());
        }
    }

    /** Returns the rise, or else the drop, that has a z of 1 in cell k. */
    float scale(Errors errors, int k, boolean rise) {
        return instant.scale(k, rise, errors.sigma()[k], errors.seen()[k], errors.floors()[k]);
    }

    /** See {@link Habit#farthest}. */
    float[] farthest() {
        return instant.farthest();
    }

    /** Returns the reach of cell k's running mean. */
    float lastingReach(int k) {
        return lasting.reach(k);
    }

    /** Forgets the running mean of cells whose fault has become normal. */
    void restart(BitSet cells) {
        cells.stream().forEach(k -> mean[k] = 0);
    }

    ErrorMemory mapped(CellMapping mapping) {
        return new ErrorMemory(
                instant.mapped(mapping),
                lasting.mapped(mapping),
                mapping.over(mean),
                mapping.over(meanVariance),
                fault.length == 0 ? fault : mapping.over(fault));
    }

    long bytes() {
        return instant.bytes() + lasting.bytes() + 3L * Float.BYTES * mean.length;
    }

    State state() {
        return new State(instant.state(), lasting.state(), mean, meanVariance, fault);
    }

    /**
     * Returns the z that each cell would go on to have if this slab's fault lasted: its own if that is gross, and
     * otherwise its running mean's.
     */
    private static float[] fault(Standardised slab) {
        float[] z = slab.view().z();
        float[] fault = new float[z.length];
        for (int k = 0; k < z.length; k++) {
            if (Math.abs(z[k]) > ScoreTuning.GROSS_Z) {
                fault[k] = z[k];
            } else if (Math.abs(slab.view().lastingZ()[k]) > ScoreTuning.LASTING_FAULT_Z && z[k] != 0) {
                fault[k] = slab.mean()[k] / slab.errors().values()[k] * z[k];
            }
        }
        for (int k = 0; k < z.length; k++) {
            fault[k] = Rows.clip(fault[k], ScoreTuning.LARGEST_FAULT_Z);
        }
        return fault;
    }
}

package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.memory.CellMemory;
import dev.slabwatch.model.internal.memory.Envelope;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import dev.slabwatch.model.internal.memory.Range;
import dev.slabwatch.model.internal.memory.Variation;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.SlabValues;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the cells that are at fault in one slab. It changes nothing that is remembered. */
record CellChecks(CellMemory memory, Prediction prediction, CellMemory.Measures slab, FaultLimits limits) {
    /**
     * The outcome of the checks.
     *
     * @param means the running mean errors with this slab in them
     * @param faults those that are open after it
     * @param back the cells that were at fault, and are inside their bands in this slab
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Checked(CellMemory.Measures slab, CellMemory.Means means, List<Fault> faults, int[] back) {
        /**
         * Returns the cells that the statistics leave out, so as to go on watching the others. A fault alerts by itself
         * once it has lasted. A cell that has just come back was predicted without the held cells, which may be all.
         */
        int[] known() {
            if (faults.isEmpty()) {
                return back;
            }
            IntStream lasting = faults.stream()
                    .filter(fault -> fault.slabs() > MemoryTuning.LASTING_SLABS)
                    .mapToInt(Fault::place);
            return IntStream.concat(lasting, IntStream.of(back)).distinct().toArray();
        }
    }

    /** Carries on the open faults, and then looks for new ones. The first check to find a cell names its fault. */
    Checked run() {
        Faults faults = new Faults(
                Fault.Scope.CELL,
                limits,
                (k, limit) ->
                        limits.allowingForYouth(limit, memory.own().forecast().age(k), (float) size(k)));
        SeriesChecks series = new SeriesChecks(memory.own(), slab.own(), limits, faults);
        memory.own().faults().forEach(fault -> carry(fault, series));
        CellMemory.Means means = memory.means(slab, faults.back());
        series.findSteps(memory.range()::width);
        findSpikes(faults);
        findOutside(faults);
        findTensorErrors(faults);
        series.findDrifts(means.drift(), means.sigma(), k -> matters(k, means.drift()[k]));
        findRuns(faults);
        findOverdue(faults);
        findCalm(faults);

        return new Checked(slab, means, faults.open(), faults.back());
    }

    private void carry(Fault fault, SeriesChecks series) {
        int k = fault.place();
        boolean unjudged = Float.isNaN(slab.tensor()[k])
                && !Double.isNaN(prediction.residuals().values().modelled().get(k));
        if (unjudged
                || prediction.residuals().ignored().get(k)
                || !prediction.layout().isCurrent(k)) {
            return;
        }
        switch (fault.check()) {
            case STUCK, MISSING -> series.faults().carryRun(fault, slab.runs()[k], level(k));
            case OVERDUE -> series.faults().carryBriefly(fault);
            case CALM -> series.faults().carryCalm(fault, memory.variation().calm(k), level(k));
            case TENSOR -> series.faults().carry(fault, slab.tensor()[k], slab.tensorSigma()[k], predicted(k));
            case RANGE -> series.carry(fault, slab.excess()[k]);
            default -> series.carry(fault, furtherError(fault));
        }
    }

    /** Returns a held cell's error from its level, or from the tensor model if that is both sharper and further out. */
    private float furtherError(Fault fault) {
        int k = fault.place();
        float own = slab.own().level()[k];
        return isSharper(k) && (slab.tensor()[k] - own) * fault.limit() > 0 ? slab.tensor()[k] : own;
    }

    /** Says whether the other cells predict cell k clearly better than its own past does. */
    private boolean isSharper(int k) {
        return memory.tensorErrors().scale(k, true, slab.tensorSigma()[k])
                < FaultTuning.SHARPER_SHARE
                        * memory.fastErrors().scale(k, true, slab.own().sigma()[k]);
    }

    private void findSpikes(Faults faults) {
        for (int k : Rows.beyond(slab.fastZ(), limits.ofNoise() * FaultTuning.SPIKE_SCALES)) {
            float error = slab.own().fast()[k];
            // A cell that comes back from a burst is far from its fast mean, but near its level.
            float nearer = Math.abs(slab.own().level()[k]) < Math.abs(error)
                    ? slab.own().level()[k]
                    : error;
            if (Mechanism.SPIKE_CHECK.isOn()) {
                float limit = limits.spike(
                        memory.fastErrors(), k, error > 0, slab.own().sigma()[k]);
                faults.check(k, Fault.Check.SPIKE, nearer, limit, level(k));
            }
        }
    }

    private void findTensorErrors(Faults faults) {
        for (int k : Rows.beyond(slab.tensorStep(), limits.ofNoise() * FaultTuning.TENSOR_SCALES)) {
            float z = slab.tensorStep()[k];
            float sigma = slab.tensorSigma()[k];
            if (isSharper(k) && Mechanism.TENSOR_CHECK.isOn()) {
                float error = z * memory.tensorErrors().scale(k, z > 0, sigma);
                faults.check(
                        k,
                        Fault.Check.TENSOR,
                        error,
                        limits.tensor(
                                memory.tensorErrors(),
                                k,
                                z > 0,
                                prediction.residuals().sigma()[k]),
                        predicted(k));
            }
        }
    }

    /**
     * No habit of large steps excuses a value that is far outside the range. A cell that has got there by small steps
     * is growing or wandering, and is left to the check for drift.
     */
    private void findOutside(Faults faults) {
        Range range = memory.range();
        SlabValues values = prediction.residuals().values();
        for (int k : Rows.beyond(slab.outside(), 0)) {
            boolean top = slab.outside()[k] > 0;
            if (!limits.mayLeaveRange(range, values.baseline(), k, slab.outside()[k])) {
                continue;
            }
            float margin =
                    limits.range(range, values.baseline(), k, top, slab.own().sigma()[k]);
            Envelope steps = memory.own().steps();
            float step = Math.max(Math.abs(slab.own().raw()[k]), Math.max(steps.far(k, true), steps.far(k, false)));
            // A cell whose new normal has been accepted is outside its range until the range has caught up.
            float away = prediction.residuals().deviations()[k] - memory.own().slowLevel(k);
            if (step > FaultTuning.RANGE_GUARD * margin
                    && (top ? away : -away) > margin
                    && Mechanism.RANGE_CHECK.isOn()) {
                float edge = range.edge(k, top) - values.offset(k);
                float before = memory.own().forecast().earlierLevel(k);
                faults.check(
                        k,
                        Fault.Check.RANGE,
                        slab.outside()[k],
                        margin,
                        top ? Math.min(before, edge) : Math.max(before, edge));
            }
        }
    }

    /** A cell that stays at zero is idle, and not stuck. Whether zero is a fault is a question of its level. A cell that has had too few values to be judged, like that of a short job, cannot go missing either. */
    private void findRuns(Faults faults) {
        for (int k : Rows.beyond(slab.runs(), limits.ofNoise() * FaultTuning.LEAST_RUN)) {
            if (prediction.residuals().values().modelled().get(k) != 0
                    && memory.own().forecast().age(k) > 0
                    && !prediction.residuals().ignored().get(k)
                    && prediction.layout().isCurrent(k)) {
                faults.checkRun(k, slab.runs()[k], memory.runs().envelope(), level(k));
            }
        }
    }

    private void findOverdue(Faults faults) {
        for (int k : memory.beats().cells()) {
            float height = memory.beats().overdue(k, prediction.observation(), slab.changes()[k]);
            if (height != 0) {
                faults.openOverdue(k, height, level(k));
            }
        }
    }

    /** A cell is calm once its changes are far smaller than usual, if it has always varied steadily. */
    private void findCalm(Faults faults) {
        Variation variation = memory.variation();
        for (int k : variation.calmerThan(limits.ofNoise() * FaultTuning.LEAST_CALM)) {
            if (Math.abs(slab.changes()[k]) > 0
                    && memory.own().forecast().age(k) >= MemoryTuning.SLOW_SLABS
                    && variation.calmest(k) > 0
                    && Mechanism.CALM_CHECK.isOn()) {
                faults.check(k, Fault.Check.CALM, variation.calm(k), limits.calm(variation.calmest(k)), level(k));
            }
        }
    }

    /** Says whether a drift has taken cell k out of its range, or is more than mild beside the cell's size. */
    private boolean matters(int k, float drift) {
        return slab.excess()[k] * drift > 0 || Math.abs(drift) > FaultTuning.MILD_SHARE * size(k);
    }

    /** Returns the size of cell k's expected value, as a deviation. */
    private double size(int k) {
        SlabValues values = prediction.residuals().values();
        return Math.abs(values.baseline().centre(k) * values.baseline().gain(k) + values.offset(k) + level(k));
    }

    private float level(int k) {
        return memory.own().forecast().level()[k];
    }

    private float predicted(int k) {
        return (float) prediction.residuals().predicted().applyAsDouble(k);
    }
}

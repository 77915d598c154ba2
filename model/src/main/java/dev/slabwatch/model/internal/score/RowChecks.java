package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.memory.RowTotals;
import dev.slabwatch.model.internal.memory.SeriesMemory;
import dev.slabwatch.model.internal.predict.Residuals;
import java.util.List;

/** Finds the rows whose totals are at fault in one slab. It changes nothing that is remembered. */
record RowChecks(RowTotals memory, Residuals residuals, FaultLimits limits) {
    /**
     * The outcome of the checks.
     *
     * @param drifts the running mean errors with this slab in them
     * @param faults those that are open after it
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Checked(SeriesMemory.Errors errors, float[] drifts, List<Fault> faults) {}

    Checked run() {
        SeriesMemory.Errors errors = memory.measure(residuals);
        Faults faults = new Faults(
                Fault.Scope.ROW,
                limits,
                (row, limit) ->
                        limits.allowingForYouth(limit, memory.own().forecast().age(row), 0));
        SeriesChecks series = new SeriesChecks(memory.own(), errors, limits, faults);
        memory.own().faults().forEach(fault -> series.carry(fault, errors.level()[fault.place()]));
        series.findSteps(row -> 0);
        return new Checked(errors, memory.own().drift(errors, faults.back()), faults.open());
    }
}

package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.memory.CellMemory;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.memory.Pulse;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The score step, which asks whether the stream has done this before. A slab can be surprising in two ways, and neither
 * is calibrated by the other.
 *
 * <ul>
 *   <li>A cell, a row's total or the whole stream is at {@link Fault} if it is beyond limits that follow from its own
 *       past.
 *   <li>The slab is odd if one of its {@link SlabStatistics}, as scored by the {@link Calibration}, passes the {@link
 *       Threshold}.
 * </ul>
 *
 * <p>{@link #score} reads the {@link LongMemory} and changes nothing. Only the learn step changes that memory.
 */
public record Scorer(LongMemory memory, double falseAlarmRate, double iralsP) {
    public Scores score(Prediction prediction) {
        Residuals residuals = prediction.residuals();
        CellMemory cellMemory = memory.cells().orElse(null);
        CellChecks.Checked cells = cellMemory == null
                ? null
                : new CellChecks(cellMemory, prediction, cellMemory.measure(prediction), limits(residuals.z().length))
                        .run();
        RowChecks.Checked rows = memory.rows()
                .map(totals -> new RowChecks(totals, residuals, limits(1)).run())
                .orElse(null);
        Evidence evidence = cellMemory == null || cells == null
                ? Evidence.of(residuals)
                : Evidence.of(residuals, cellMemory, cells.slab(), cells.means());
        Scores.Readings readings = new Scores.Readings(memory.pulse().measure(prediction.observation()), cells, rows);
        List<VolumeHabit.Peak> peaks = memory.volumes().peaks(prediction.volumes());
        int[] known = known(cells);
        SlabStatistics statistics =
                SlabStatistics.of(prediction, evidence.without(known), level(residuals, cells), peaks);
        return new Scores(
                evidence,
                peaks,
                statistics,
                rank(statistics, statistics, evidence),
                faults(readings),
                known.length == 0
                        ? 0
                        : memory.calibration().score(SlabStatistics.overall(evidence, statistics.judged())),
                memory.threshold().of(statistics),
                memory.calibration().weight(statistics, evidence.z(), known, iralsP),
                readings);
    }

    /** Scores the statistics of the grid again, on evidence from which some changes have been taken out. */
    public List<Scores.Scored> rescore(Prediction prediction, Scores scores, Evidence filtered, boolean levelCounts) {
        SlabStatistics.Level level =
                levelCounts ? level(prediction.residuals(), scores.readings().cells()) : SlabStatistics.Level.USUAL;
        return rank(
                SlabStatistics.ofGrid(filtered.without(known(scores.readings().cells())), prediction, level),
                scores.statistics(),
                filtered);
    }

    private static int[] known(CellChecks.@Nullable Checked cells) {
        return cells == null ? new int[0] : cells.known();
    }

    private FaultLimits limits(int series) {
        return FaultLimits.of(falseAlarmRate, series, memory.pulse().envelope().slabs());
    }

    private static SlabStatistics.Level level(Residuals residuals, CellChecks.@Nullable Checked cells) {
        return cells == null
                ? new SlabStatistics.Level(residuals.loadingsDistance(), 0)
                : SlabStatistics.Level.of(residuals, cells.slab());
    }

    /**
     * The loadings count only if some cell has gone beyond its habit, since a usual burst may follow a basis vector.
     */
    private List<Scores.Scored> rank(SlabStatistics statistics, SlabStatistics unfiltered, Evidence evidence) {
        double discount = memory.threshold().discount(unfiltered);
        List<Scores.Scored> ranked = new ArrayList<>(statistics.measurements().size());
        for (SlabStatistics.Measurement measurement : statistics.measurements()) {
            boolean excused = measurement.statistic() == Statistic.LEVEL && evidence.isWithinHabit();
            double score = excused ? 0 : memory.calibration().score(measurement);
            ranked.add(new Scores.Scored(
                    measurement,
                    measurement.statistic().isBroad() ? score : Mechanism.PARTS.isOn() ? score / discount : 0));
        }
        ranked.sort(Comparator.comparingDouble(scored -> -scored.score()));
        return ranked;
    }

    private List<Fault> faults(Scores.Readings readings) {
        Faults whole = new Faults(Fault.Scope.SLAB, limits(1), Faults.Allowance.NONE);
        Pulse pulse = memory.pulse();
        float run = readings.pulse().run();
        pulse.faults().forEach(fault -> whole.carryRun(fault, run, 0));
        if (Math.abs(run) > 1
                && readings.pulse().fingerprint() != 0
                && !readings.pulse().resting()) {
            whole.checkRun(0, run, pulse.envelope(), 0);
        }
        List<Fault> faults = whole.open();
        if (readings.cells() != null) {
            faults.addAll(readings.cells().faults());
        }
        if (readings.rows() != null) {
            faults.addAll(readings.rows().faults());
        }
        faults.sort(Comparator.comparingDouble(fault -> -fault.strength()));
        return faults;
    }
}

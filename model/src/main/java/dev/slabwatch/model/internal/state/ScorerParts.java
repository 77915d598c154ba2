package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.memory.Pulse;
import dev.slabwatch.model.internal.memory.RowTotals;
import dev.slabwatch.model.internal.score.Calibration;
import dev.slabwatch.model.internal.score.LongMemory;
import dev.slabwatch.model.internal.score.Statistic;
import dev.slabwatch.model.internal.score.StatisticHistory;
import dev.slabwatch.model.internal.score.Threshold;
import dev.slabwatch.model.internal.score.VolumeHabit;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The parts of a checkpoint that hold a scorer's long memory. Each {@code write} method is followed by the {@code read}
 * method that undoes it.
 */
final class ScorerParts {
    private ScorerParts() {}

    static void write(PartWriter out, LongMemory.State scorer) {
        out.longs("scorer", scorer.volumes().size(), scorer.oddRun());
        out.doubles(
                "scorer.levels",
                scorer.threshold().recentPeak(),
                scorer.threshold().tolerance());
        CellMemoryParts.writeMaxima(out, "threshold", scorer.threshold().maxima());
        writeHistory(out, "history.error", scorer.calibration().errors());
        scorer.calibration()
                .statistics()
                .forEach((statistic, history) -> writeHistory(out, partName(statistic), history));
        writePulse(out, scorer.pulse());
        scorer.rows().ifPresent(rows -> {
            CellMemoryParts.writeLedger(out, "rows", rows.ledger());
            CellMemoryParts.writeFaults(out, "rows", rows.faults());
        });
        scorer.cells().ifPresent(cells -> CellMemoryParts.write(out, cells));
        for (int n = 0; n < scorer.volumes().size(); n++) {
            writeVolumes(out, "volumes." + n, scorer.volumes().get(n));
        }
    }

    static LongMemory.State read(PartReader in, Grid grid) {
        long[] head = in.longs("scorer", 2);
        double[] levels = in.doubles("scorer.levels", 2);
        int rows = grid.shape().length(0);
        Map<Statistic, StatisticHistory.State> histories = new EnumMap<>(Statistic.class);
        for (Statistic statistic : Statistic.values()) {
            if (in.has(partName(statistic))) {
                histories.put(statistic, readHistory(in, partName(statistic)));
            }
        }
        return new LongMemory.State(
                new Calibration.State(readHistory(in, "history.error"), histories),
                new Threshold.State(CellMemoryParts.readMaxima(in, "threshold", 2), levels[0], levels[1]),
                IntStream.range(0, (int) head[0])
                        .mapToObj(n -> readVolumes(in, "volumes." + n))
                        .toList(),
                readPulse(in),
                in.has("cells.rows") ? Optional.of(CellMemoryParts.read(in, grid.size())) : Optional.empty(),
                in.has("rows.rows")
                        ? Optional.of(new RowTotals.State(
                                CellMemoryParts.readLedger(in, "rows", rows),
                                CellMemoryParts.readFaults(in, "rows", Fault.Scope.ROW, rows)))
                        : Optional.empty(),
                head[1]);
    }

    static void writePulse(PartWriter out, Pulse.State pulse) {
        CellMemoryParts.writeLedger(out, "pulse", pulse.ledger());
        out.doubles("pulse.last", pulse.last());
        CellMemoryParts.writeFaults(out, "pulse", pulse.faults());
    }

    private static Pulse.State readPulse(PartReader in) {
        return new Pulse.State(
                CellMemoryParts.readLedger(in, "pulse", 1),
                in.doubles("pulse.last", 1)[0],
                CellMemoryParts.readFaults(in, "pulse", Fault.Scope.SLAB, 1));
    }

    private static void writeVolumes(PartWriter out, String name, VolumeHabit.Axis axis) {
        out.longs(name, axis.slabs());
        out.doubles(name + ".typical", axis.typical());
        out.floats(name + ".largest", axis.largest().array());
        out.floats(name + ".second", axis.second().array());
    }

    private static VolumeHabit.Axis readVolumes(PartReader in, String name) {
        float[] largest = in.floats(name + ".largest");
        return new VolumeHabit.Axis(
                new SavedArray<>(largest),
                new SavedArray<>(in.floats(name + ".second", largest.length)),
                in.doubles(name + ".typical", 1)[0],
                in.longs(name, 1)[0]);
    }

    static void writeHistory(PartWriter out, String name, StatisticHistory.State history) {
        out.longs(
                name + ".counts",
                history.added(),
                history.summary().count(),
                history.values().array().length);
        out.doubles(
                name + ".summary", history.summary().median(), history.summary().spread());
        out.shorts(name, history.values().array());
    }

    private static StatisticHistory.State readHistory(PartReader in, String name) {
        long[] counts = in.longs(name + ".counts", 3);
        double[] summary = in.doubles(name + ".summary", 2);
        return new StatisticHistory.State(
                new SavedArray<>(in.shorts(name, (int) counts[2])),
                counts[0],
                new StatisticHistory.Summary(summary[0], summary[1], counts[1]));
    }

    private static String partName(Statistic statistic) {
        return "history." + statistic.name().toLowerCase(Locale.ROOT);
    }
}

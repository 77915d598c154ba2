package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.internal.baseline.CycleBins;
import dev.slabwatch.model.internal.score.Anchors;
import dev.slabwatch.model.internal.score.BlockMaxima;
import dev.slabwatch.model.internal.score.CellMemory;
import dev.slabwatch.model.internal.score.Drift;
import dev.slabwatch.model.internal.score.ErrorMemory;
import dev.slabwatch.model.internal.score.Extremes;
import dev.slabwatch.model.internal.score.Habit;
import dev.slabwatch.model.internal.score.Liveness;
import dev.slabwatch.model.internal.score.Routine;
import dev.slabwatch.model.internal.score.RunLengths;
import dev.slabwatch.model.internal.score.Switches;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * The parts of a checkpoint that hold each cell's long memory. Each {@code write} method is followed by the
 * {@code read} method that undoes it.
 */
final class CellMemoryParts {
    private CellMemoryParts() {}

    static void write(PartWriter out, CellMemory.State memory) {
        for (int n = 0; n < memory.errors().size(); n++) {
            writeErrorMemory(out, "memory." + n, memory.errors().get(n));
        }
        writeLiveness(out, "liveness.cells", memory.liveness());
        writeSwitches(out, memory.switches());
        writeAnchors(out, "drift", memory.drift().anchors());
        writeMaxima(out, "drift.highs", memory.drift().highs());
        writeMaxima(out, "drift.lows", memory.drift().lows());
        out.floats("drift.recent", memory.drift().recent());
        out.longs("drift.cells", memory.drift().drifting().toLongArray());
        memory.routine().ifPresent(routine -> writeRoutine(out, routine));
    }

    static CellMemory.State read(PartReader in, int cells) {
        return new CellMemory.State(
                List.of(readErrorMemory(in, "memory.0", cells), readErrorMemory(in, "memory.1", cells)),
                readLiveness(in, "liveness.cells", cells),
                readSwitches(in, cells),
                new Drift.State(
                        readAnchors(in, "drift", cells),
                        readMaxima(in, "drift.highs", cells),
                        readMaxima(in, "drift.lows", cells),
                        in.floats("drift.recent", cells),
                        BitSet.valueOf(in.longs("drift.cells"))),
                in.has("routine") ? Optional.of(readRoutine(in, cells)) : Optional.empty());
    }

    private static void writeErrorMemory(PartWriter out, String name, ErrorMemory.State memory) {
        writeHabit(out, name + ".instant", memory.instant());
        writeHabit(out, name + ".lasting", memory.lasting());
        out.floats(name + ".mean", memory.mean());
        out.floats(name + ".meanVariance", memory.meanVariance());
        out.floats(name + ".fault", memory.fault());
    }

    private static ErrorMemory.State readErrorMemory(PartReader in, String name, int cells) {
        return new ErrorMemory.State(
                readHabit(in, name + ".instant", cells),
                readHabit(in, name + ".lasting", cells),
                in.floats(name + ".mean", cells),
                in.floats(name + ".meanVariance", cells),
                in.floats(name + ".fault"));
    }

    private static void writeHabit(PartWriter out, String name, Habit.State habit) {
        writeMaxima(out, name + ".rises", habit.rises());
        writeMaxima(out, name + ".drops", habit.drops());
    }

    private static Habit.State readHabit(PartReader in, String name, int cells) {
        return new Habit.State(readMaxima(in, name + ".rises", cells), readMaxima(in, name + ".drops", cells));
    }

    static void writeMaxima(PartWriter out, String name, BlockMaxima.State maxima) {
        out.longs(name, maxima.length(), maxima.filled(), maxima.closed().length / maxima.open().length);
        out.shorts(name + ".closed", maxima.closed());
        out.floats(name + ".open", maxima.open());
    }

    static BlockMaxima.State readMaxima(PartReader in, String name, int figures) {
        long[] block = in.longs(name, 3);
        return new BlockMaxima.State(
                in.shorts(name + ".closed", (int) block[2] * figures),
                in.floats(name + ".open", figures),
                (int) block[0],
                (int) block[1]);
    }

    static void writeLiveness(PartWriter out, String name, Liveness liveness) {
        out.doubles(name, liveness.last());
        writeRuns(out, name + ".missing", liveness.missing());
        writeRuns(out, name + ".repeats", liveness.repeats());
    }

    static Liveness readLiveness(PartReader in, String name, int series) {
        return new Liveness(
                in.doubles(name, series),
                readRuns(in, name + ".missing", series),
                readRuns(in, name + ".repeats", series));
    }

    private static void writeRuns(PartWriter out, String name, RunLengths runs) {
        out.floats(name + ".current", runs.current());
        out.floats(name + ".breaks", runs.breaks());
        out.floats(name + ".usual", runs.usual());
        out.floats(name + ".excessive", runs.excessive());
    }

    private static RunLengths readRuns(PartReader in, String name, int series) {
        return new RunLengths(
                in.floats(name + ".current", series),
                in.floats(name + ".breaks", series),
                in.floats(name + ".usual", series),
                in.floats(name + ".excessive", series));
    }

    private static void writeSwitches(PartWriter out, Switches switches) {
        writeAnchors(out, "switches", switches.anchors());
        writeExtremes(out, "switches.highs", switches.highs());
        writeExtremes(out, "switches.lows", switches.lows());
        out.floats("switches.last", switches.last());
        out.floats("switches.noise", switches.noise());
        out.floats("switches.pending", switches.pending());
        out.floats("switches.waiting", switches.waiting());
        out.floats("switches.counts", switches.counts());
        out.floats("switches.sizes", switches.sizes());
        out.doubles("switches.times", switches.times());
        out.doubles("switches.slabs", switches.slabs());
    }

    private static Switches readSwitches(PartReader in, int cells) {
        return new Switches(
                readAnchors(in, "switches", cells),
                readExtremes(in, "switches.highs", cells),
                readExtremes(in, "switches.lows", cells),
                in.floats("switches.last", cells),
                in.floats("switches.noise", cells),
                in.floats("switches.pending", cells),
                in.floats("switches.waiting", cells),
                in.floats("switches.counts", cells),
                in.floats("switches.sizes", cells),
                in.doubles("switches.times", 2 * cells),
                in.doubles("switches.slabs", 1));
    }

    private static void writeAnchors(PartWriter out, String name, Anchors anchors) {
        out.doubles(name + ".anchors", anchors.centres());
        out.floats(name + ".offsets", anchors.offsets());
    }

    private static Anchors readAnchors(PartReader in, String name, int cells) {
        return new Anchors(in.doubles(name + ".anchors", cells), in.floats(name + ".offsets", cells));
    }

    private static void writeExtremes(PartWriter out, String name, Extremes extremes) {
        out.floats(name + ".first", extremes.first());
        out.floats(name + ".second", extremes.second());
    }

    private static Extremes readExtremes(PartReader in, String name, int cells) {
        return new Extremes(in.floats(name + ".first", cells), in.floats(name + ".second", cells));
    }

    private static void writeRoutine(PartWriter out, Routine.State routine) {
        out.longs("routine", routine.open().bin(), routine.previous().bin());
        writeBins(out, "routine", routine.bins());
        out.bytes("routine.largest", routine.largest());
        out.bytes("routine.second", routine.second());
        out.floats("routine.visits", routine.visits());
        out.table("routine.sizes", new float[][] {
            routine.open().rises(),
            routine.open().drops(),
            routine.previous().rises(),
            routine.previous().drops()
        });
    }

    private static Routine.State readRoutine(PartReader in, int cells) {
        CycleBins bins = readBins(in, "routine");
        int size = 2 * cells * bins.count();
        long[] visited = in.longs("routine", 2);
        float[][] sizes = in.table("routine.sizes", cells);
        return new Routine.State(
                bins,
                in.bytes("routine.largest", size),
                in.bytes("routine.second", size),
                in.floats("routine.visits", bins.count()),
                new Routine.Visit((int) visited[0], sizes[0], sizes[1]),
                new Routine.Visit((int) visited[1], sizes[2], sizes[3]));
    }

    static void writeBins(PartWriter out, String name, CycleBins bins) {
        out.longs(name + ".bins", bins.count(), bins.anchor(), bins.interval(), bins.length());
    }

    static CycleBins readBins(PartReader in, String name) {
        long[] head = in.longs(name + ".bins", 4);
        return new CycleBins(head[3], (int) head[0], head[1], head[2]);
    }
}

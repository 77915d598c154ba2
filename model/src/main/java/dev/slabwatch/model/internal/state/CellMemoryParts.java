package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.CycleBins;
import dev.slabwatch.model.internal.memory.BlockMaxima;
import dev.slabwatch.model.internal.memory.CellMemory;
import dev.slabwatch.model.internal.memory.Envelope;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.memory.Ledger;
import dev.slabwatch.model.internal.memory.Routine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * The parts of a checkpoint that hold each cell's long memory. Each {@code write} method is followed by the
 * {@code read} method that undoes it.
 */
final class CellMemoryParts {
    private CellMemoryParts() {}

    static void write(PartWriter out, CellMemory.State memory) {
        writeLedger(out, "cells", memory.ledger());
        out.doubles("cells.last", memory.last().array());
        writeFaults(out, "cells", memory.faults());
        memory.routine().ifPresent(routine -> writeRoutine(out, routine));
        BeatParts.write(out, memory.beats());
    }

    static CellMemory.State read(PartReader in, int cells) {
        return new CellMemory.State(
                readLedger(in, "cells", cells),
                new SavedArray<>(in.doubles("cells.last", cells)),
                readFaults(in, "cells", Fault.Scope.CELL, cells),
                in.has("routine") ? Optional.of(readRoutine(in, cells)) : Optional.empty(),
                BeatParts.read(in, cells));
    }

    static void writeLedger(PartWriter out, String name, Ledger.State ledger) {
        out.texts(name + ".rows", List.copyOf(ledger.rows().keySet()));
        out.table(
                name + ".values",
                ledger.rows().values().stream().map(SavedArray::array).toArray(float[][]::new));
        out.texts(name + ".envelopes", List.copyOf(ledger.envelopes().keySet()));
        ledger.envelopes().forEach((key, envelope) -> {
            writeMaxima(out, name + "." + key + ".rises", envelope.rises());
            writeMaxima(out, name + "." + key + ".drops", envelope.drops());
        });
    }

    static Ledger.State readLedger(PartReader in, String name, int series) {
        List<String> keys = in.texts(name + ".rows");
        float[] values = in.floats(name + ".values", keys.size() * series);
        Map<String, SavedArray<float[]>> rows = new TreeMap<>();
        for (int n = 0; n < keys.size(); n++) {
            rows.put(keys.get(n), new SavedArray<>(Arrays.copyOfRange(values, n * series, (n + 1) * series)));
        }
        Map<String, Envelope.State> envelopes = new TreeMap<>();
        in.texts(name + ".envelopes").forEach(key -> envelopes.put(key, readEnvelope(in, name + "." + key, series)));
        return new Ledger.State(series, rows, envelopes);
    }

    static Envelope.State readEnvelope(PartReader in, String name, int series) {
        return new Envelope.State(readMaxima(in, name + ".rises", series), readMaxima(in, name + ".drops", series));
    }

    static void writeFaults(PartWriter out, String name, List<Fault> faults) {
        out.texts(
                name + ".faults.checks",
                faults.stream().map(fault -> fault.check().name()).toList());
        out.doubles(
                name + ".faults",
                faults.stream()
                        .flatMapToDouble(fault -> DoubleStream.of(
                                fault.place(),
                                (double) fault.slabs(),
                                fault.limit(),
                                fault.band(),
                                fault.doubt(),
                                fault.strength(),
                                fault.expected()))
                        .toArray());
    }

    static List<Fault> readFaults(PartReader in, String name, Fault.Scope scope, int places) {
        List<String> checks = in.texts(name + ".faults.checks");
        double[] all = in.doubles(name + ".faults", 7 * checks.size());
        List<Fault> faults = new ArrayList<>();
        for (int n = 0, at = 0; n < checks.size(); n++, at += 7) {
            if (!(all[at] >= 0 && all[at] < places)) {
                throw new IllegalArgumentException("the checkpoint has a fault at a place that its grid lacks");
            }
            faults.add(new Fault(
                    scope,
                    (int) all[at],
                    Fault.Check.valueOf(checks.get(n)),
                    (long) all[at + 1],
                    (float) all[at + 2],
                    (float) all[at + 3],
                    (float) all[at + 4],
                    all[at + 5],
                    (float) all[at + 6]));
        }
        return faults;
    }

    static void writeMaxima(PartWriter out, String name, BlockMaxima.State maxima) {
        out.longs(
                name,
                maxima.length(),
                maxima.filled(),
                maxima.closed().array().length / maxima.open().array().length);
        out.shorts(name + ".closed", maxima.closed().array());
        out.floats(name + ".open", maxima.open().array());
    }

    static BlockMaxima.State readMaxima(PartReader in, String name, int figures) {
        long[] block = in.longs(name, 3);
        return new BlockMaxima.State(
                new SavedArray<>(in.shorts(name + ".closed", (int) block[2] * figures)),
                new SavedArray<>(in.floats(name + ".open", figures)),
                (int) block[0],
                (int) block[1]);
    }

    private static void writeRoutine(PartWriter out, Routine.State routine) {
        out.longs("routine", routine.open().bin(), routine.previous().bin());
        writeBins(out, "routine", routine.bins());
        out.bytes("routine.largest", routine.largest().array());
        out.bytes("routine.second", routine.second().array());
        out.floats("routine.visits", routine.visits().array());
        out.table("routine.sizes", new float[][] {
            routine.open().rises().array(),
            routine.open().drops().array(),
            routine.previous().rises().array(),
            routine.previous().drops().array()
        });
    }

    private static Routine.State readRoutine(PartReader in, int cells) {
        CycleBins bins = readBins(in, "routine");
        int size = 2 * cells * bins.count();
        long[] visited = in.longs("routine", 2);
        float[][] sizes = in.table("routine.sizes", cells);
        return new Routine.State(
                bins,
                new SavedArray<>(in.bytes("routine.largest", size)),
                new SavedArray<>(in.bytes("routine.second", size)),
                new SavedArray<>(in.floats("routine.visits", bins.count())),
                new Routine.Visit((int) visited[0], new SavedArray<>(sizes[0]), new SavedArray<>(sizes[1])),
                new Routine.Visit((int) visited[1], new SavedArray<>(sizes[2]), new SavedArray<>(sizes[3])));
    }

    static void writeBins(PartWriter out, String name, CycleBins bins) {
        out.longs(name + ".bins", bins.count(), bins.anchor(), bins.interval(), bins.length());
    }

    static CycleBins readBins(PartReader in, String name) {
        long[] head = in.longs(name + ".bins", 4);
        return new CycleBins(head[3], (int) head[0], head[1], head[2]);
    }
}

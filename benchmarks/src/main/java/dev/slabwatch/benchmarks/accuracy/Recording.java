package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.app.internal.config.ConfigLoader;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.ReadOptions;
import dev.slabwatch.app.internal.input.files.SlabFile;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a data set with the readers of {@code slabwatch backtest}. */
public final class Recording {
    private Recording() {}

    /** Returns the slabs of an array or a folder of images, which must all have one shape. */
    public static List<Slab> read(Path path) {
        List<Slab> slabs = read(path, ReadOptions.DEFAULTS);
        if (slabs.stream().map(Slab::shape).distinct().count() > 1) {
            throw Failure.badInput(path + " holds slabs of more than one shape");
        }
        return slabs;
    }

    /** Returns every slab. One that cannot be read is a failure, since skipping it would shift the labels. */
    public static List<Slab> read(Path path, ReadOptions options) {
        List<Slab> slabs = new ArrayList<>();
        try (SlabFile file =
                new SlabFile(path, options, ConfigLoader.load(Optional.empty(), Map.of(), List.of()), note -> {})) {
            for (Optional<FileEntry> entry = file.next(); entry.isPresent(); entry = file.next()) {
                if (entry.get() instanceof FileEntry.Bad bad) {
                    throw Failure.badInput(bad.place() + ": " + bad.refusal().getMessage());
                }
                slabs.add(((FileEntry.Good) entry.get()).slab());
            }
        }
        return slabs;
    }

    /** Returns what a folder holds, by name. */
    static List<Path> entries(Path folder) {
        try (Stream<Path> listing = Files.list(folder)) {
            return listing.sorted().toList();
        } catch (IOException e) {
            throw Failure.unreadable(folder, e);
        }
    }

    /** Returns the cells that a verdict flags; none while warming. */
    static BitSet flagged(Verdict verdict) {
        BitSet cells = new BitSet();
        long[] pairs =
                verdict.finding().map(finding -> finding.outlierRuns().pairs()).orElse(new long[0]);
        for (int n = 0; n < pairs.length; n += 2) {
            cells.set((int) pairs[n], (int) (pairs[n] + pairs[n + 1]));
        }
        return cells;
    }
}

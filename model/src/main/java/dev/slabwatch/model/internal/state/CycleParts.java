package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.CycleBins;
import dev.slabwatch.model.internal.baseline.Season;
import dev.slabwatch.model.internal.learn.CycleBatch;
import dev.slabwatch.model.internal.learn.CycleFinder;
import dev.slabwatch.model.internal.learn.CycleSearch;
import dev.slabwatch.model.internal.learn.LengthSearch;
import dev.slabwatch.model.internal.stream.Sampling;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The parts of a checkpoint that hold the search for cycles. Each {@code write} method is followed by the {@code read} method that undoes it. */
final class CycleParts {
    /** The start of the names of cells' own cycles. They do not follow the local clocks. */
    static final String OWN = "cycle.";

    private CycleParts() {}

    static void write(PartWriter out, CycleSearch.State search) {
        int shared = 0;
        int own = 0;
        for (CycleFinder.State finder : search.finders()) {
            if (finder.cell() == Season.EVERY_CELL) {
                writeFinder(out, "season." + shared++, finder);
            } else {
                out.longs(OWN + own, finder.cell(), finder.followed());
                writeFinder(out, OWN + own++, finder);
            }
        }
        search.lengths().ifPresent(lengths -> writeLengths(out, lengths));
    }

    static CycleSearch.State read(PartReader in, int cells) {
        List<CycleFinder.State> finders = new ArrayList<>();
        for (int n = 0; in.has("season." + n + ".bins"); n++) {
            finders.add(readFinder(in, "season." + n, Season.EVERY_CELL, 0, cells));
        }
        for (int n = 0; in.has(OWN + n); n++) {
            long[] head = in.longs(OWN + n, 2);
            if (head[0] < 0 || head[0] >= cells) {
                throw new IllegalArgumentException("the checkpoint has a cycle at a cell that its grid lacks");
            }
            finders.add(readFinder(in, OWN + n, (int) head[0], (int) head[1], 1));
        }
        return new CycleSearch.State(
                finders, in.has("lengths") ? Optional.of(readLengths(in, cells)) : Optional.empty());
    }

    /** A season is not stored with the baseline, since it follows from its finder. */
    private static void writeFinder(PartWriter out, String name, CycleFinder.State finder) {
        CellMemoryParts.writeBins(out, name, finder.bins());
        out.table(name + ".means", finder.means().array());
        out.floats(name + ".cycles", finder.known().array());
        out.table(name + ".products", finder.skill().array());
        out.table(name + ".sums", finder.batch().sums().array());
        out.floats(name + ".counts", finder.batch().counts().array());
        out.floats(name + ".numberSums", finder.batch().numberSums().array());
        out.floats(name + ".offset", finder.batch().offset().array());
        out.doubles(name + ".lastMiddle", finder.batch().lastMiddle());
    }

    private static CycleFinder.State readFinder(PartReader in, String name, int cell, int followed, int size) {
        CycleBins cycle = CellMemoryParts.readBins(in, name);
        int bins = cycle.count();
        return new CycleFinder.State(
                cycle,
                cell,
                followed,
                new SavedArray<>(in.table(name + ".means", size)),
                new SavedArray<>(in.floats(name + ".cycles", bins)),
                new SavedArray<>(in.table(name + ".products", size)),
                new CycleBatch.State(
                        new SavedArray<>(in.table(name + ".sums", size)),
                        new SavedArray<>(in.floats(name + ".counts", bins)),
                        new SavedArray<>(in.floats(name + ".numberSums", bins)),
                        new SavedArray<>(in.floats(name + ".offset", size)),
                        (float) in.doubles(name + ".lastMiddle", 1)[0]));
    }

    private static void writeLengths(PartWriter out, LengthSearch.State lengths) {
        int[] filled = Sampling.where(LengthSearch.BLOCKS, n -> lengths.blocks().array()[n].length > 0);
        ShortBuffer blocks = ShortBuffer.allocate(filled.length * lengths.sums().array().length);
        IntStream.of(filled).forEach(n -> blocks.put(lengths.blocks().array()[n]));
        out.longs(
                "lengths",
                lengths.interval(),
                lengths.start(),
                lengths.slabsPerBlock(),
                lengths.open(),
                lengths.slabs());
        out.ints("lengths.filled", filled);
        out.shorts("lengths.blocks", blocks.array());
        out.floats("lengths.sums", lengths.sums().array());
        out.floats("lengths.offset", lengths.offset().array());
    }

    private static LengthSearch.State readLengths(PartReader in, int cells) {
        long[] head = in.longs("lengths", 5);
        int[] filled = in.ints("lengths.filled");
        short[] all = in.shorts("lengths.blocks", filled.length * cells);
        short[][] blocks = new short[LengthSearch.BLOCKS][0];
        for (int n = 0; n < filled.length; n++) {
            if (filled[n] < 0 || filled[n] >= blocks.length) {
                throw new IllegalArgumentException(
                        "the checkpoint's part \"lengths.filled\" names a block that cannot exist");
            }
            blocks[filled[n]] = Arrays.copyOfRange(all, n * cells, (n + 1) * cells);
        }
        return new LengthSearch.State(
                head[0],
                head[1],
                head[2],
                new SavedArray<>(blocks),
                (int) head[3],
                (int) head[4],
                new SavedArray<>(in.floats("lengths.sums", cells)),
                new SavedArray<>(in.floats("lengths.offset", cells)));
    }
}

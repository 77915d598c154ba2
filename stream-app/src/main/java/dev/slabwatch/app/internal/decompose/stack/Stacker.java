package dev.slabwatch.app.internal.decompose.stack;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.model.Framing;
import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Stacks one file's slabs into a {@link NamedTensor}. */
final class Stacker {
    /** A sparse tensor with more cells than this is held as the cells that ever occur, if the method allows. */
    private static final long MOST_DENSE = 1L << 25;

    /** Solvers square the residuals, and below this scale single precision would round those to zero. */
    private static final double LEAST_SCALE = 1e-14;

    private static final long LONGEST_ARRAY = Integer.MAX_VALUE - 8;

    private final Transform transform;
    private final Notes notes;
    private final Heap heap;
    private final double missing;
    private final Framing framing;
    private final boolean needsEveryCell;
    private final List<Piece> pieces = new ArrayList<>();
    private final List<NamedTensor.Stamp> stamps = new ArrayList<>();
    private @Nullable Slab first;
    private long slabs;
    private long values;
    private long skipped;
    private String firstSkipped = "";
    private long misfits;
    private double largest;

    Stacker(Settings settings, Transform transform, Notes notes, Heap heap) {
        this.transform = transform;
        this.notes = notes;
        this.heap = heap;
        missing = settings.get(DetectorSettings.MISSING_VALUE).orElse(Double.NaN);
        framing = new Framing(settings);
        needsEveryCell = switch (settings.get(SolverSettings.METHOD)) {
            case RTCUR, CPAL1, ARE -> true;
            case AUTO, ALS, IRALS, CPAPR -> false;
        };
    }

    NamedTensor read(Supplier<Optional<FileEntry>> file) {
        try {
            for (Optional<FileEntry> entry = file.get(); entry.isPresent(); entry = file.get()) {
                if (entry.get() instanceof FileEntry.Good good) {
                    add(good.place(), good.slab());
                } else if (entry.get() instanceof FileEntry.Bad bad) {
                    skip(bad.place(), String.valueOf(bad.refusal().getMessage()));
                }
            }
            return stack();
        } catch (RefusedSlabException e) {
            throw Failure.badInput("the slabs make no tensor: " + e.getMessage());
        } catch (OutOfMemoryError e) {
            pieces.clear();
            stamps.clear();
            throw heap.tooSmallFor(Math.max(1, slabs), (double) values);
        }
    }

    private void add(String place, Slab given) {
        Slab model = first == null ? given : first;
        first = model;
        if (!layout(given).equals(layout(model))) {
            misfits++;
            skip(place, "the slab has " + layout(given) + ", but the first has " + layout(model));
            return;
        }
        Slab slab = framing.shrink(given);
        slabs++;
        values += slab.cells() instanceof Cells.Sparse sparse
                ? sparse.values().length
                : slab.shape().cells();
        if (heap.holds((double) values)) {
            pieces.add(piece(place, slab, slab.names().equals(model.names()) ? model.names() : slab.names()));
            stamps.add(new NamedTensor.Stamp(slab.time(), slab.id()));
        } else {
            // Reading goes on, so that the refusal can give the whole size.
            pieces.clear();
        }
    }

    private static String layout(Slab slab) {
        int axes = slab.shape().axes();
        return slab.names().isEmpty()
                ? "the shape " + slab.shape()
                : axes + (axes == 1 ? " named axis" : " named axes");
    }

    private void skip(String place, String reason) {
        firstSkipped = skipped++ == 0 ? "; the first was skipped at " + place + ": " + reason : firstSkipped;
        notes.add("skipped", "skipped " + place + ": " + reason);
    }

    private Piece piece(String place, Slab slab, List<List<String>> names) {
        Cells cells = slab.cells();
        double[] given = cells instanceof Cells.Sparse sparse ? sparse.values() : slab.toArray();
        float[] held = new float[given.length];
        Piece piece = new Piece(
                slab.shape(),
                names,
                cells instanceof Cells.Sparse sparse ? sparse.cells() : null,
                held,
                slab.impliesZeros() && missing != 0 ? 0 : Float.NaN);
        for (int n = 0; n < held.length; n++) {
            // A file in single precision holds only the nearest float to a marker such as -999.9.
            double value =
                    given[n] == missing || (given[n] != 0 && given[n] == (float) missing) ? Double.NaN : given[n];
            if (transform.refuses(value)) {
                throw badCell(place, piece, n, value, "but --transform log2 takes only 0, and 1 or more; use log");
            }
            double transformed = transform.apply(value);
            held[n] = (float) transformed;
            if (Float.isInfinite(held[n])) {
                throw badCell(
                        place,
                        piece,
                        n,
                        value,
                        "beyond single precision (3.4e38); rescale the data, or give --transform log or --missing-value");
            }
            largest = Math.abs(transformed) > largest ? Math.abs(transformed) : largest;
        }
        return piece;
    }

    private static Failure badCell(String place, Piece piece, int n, double value, String fault) {
        int[] index = piece.shape().index(piece.cell(n));
        List<String> cell = IntStream.range(0, index.length)
                .mapToObj(axis -> piece.names().isEmpty()
                        ? Integer.toString(index[axis])
                        : piece.names().get(axis).get(index[axis]))
                .toList();
        return Failure.badInput(place + ": cell " + cell + " is " + value + ", " + fault);
    }

    private NamedTensor stack() {
        if (first == null) {
            throw Failure.badInput("no slab could be read" + firstSkipped);
        }
        if (misfits > slabs) {
            throw Failure.badInput("most slabs differ from the first, which has " + layout(first)
                    + "; a tensor needs slabs of one shape");
        }
        if (pieces.isEmpty()) {
            throw heap.tooSmallFor(slabs, (double) values);
        }
        if (largest < LEAST_SCALE) {
            throw Failure.badInput(
                    largest == 0
                            ? "every cell is zero or missing, so there is nothing to fit"
                            : "the largest value is " + largest
                                    + ", too small to fit in single precision; rescale the data");
        }
        Alignment alignment = new Alignment(pieces);
        Shape shape = alignment.shape();
        boolean frames = framing.isFrame(first);
        Grid grid = grid(alignment);
        values = slabs * grid.size();
        float[][] rows = new float[pieces.size()][];
        for (int t = rows.length - 1; t >= 0; t--) {
            Piece piece = pieces.remove(t);
            rows[t] = alignment.place(piece, grid, piece.unlisted());
        }
        Tensor tensor = frames
                ? Tensor.of(Shape.of(shape.length(0) * shape.length(1), shape.length(2)), rows)
                : new Tensor(grid, rows);
        return new NamedTensor(tensor, shape, frames, alignment.names(), List.copyOf(stamps), transform, skipped);
    }

    private Grid grid(Alignment alignment) {
        Shape shape = alignment.shape();
        double dense = (double) slabs * shape.cells();
        boolean fits = shape.cells() <= LONGEST_ARRAY && heap.holds(dense);
        boolean roomy = dense <= MOST_DENSE && heap.holds(4 * dense);
        boolean listable = pieces.stream().allMatch(piece -> piece.unlisted() == 0);
        if (fits && (roomy || needsEveryCell || !listable)) {
            return Grid.full(shape);
        }
        if (!listable) {
            throw heap.tooSmallFor(slabs, dense);
        }
        Grid grid = alignment.occurring(pieces);
        if (!heap.holds((double) slabs * grid.size())) {
            throw heap.tooSmallFor(slabs, (double) slabs * grid.size());
        }
        notes.add(
                "sparse",
                "of the " + shape + " cells, only the " + grid.size()
                        + " that ever occur are held and judged; the rest are fitted as zeros");
        return grid;
    }
}

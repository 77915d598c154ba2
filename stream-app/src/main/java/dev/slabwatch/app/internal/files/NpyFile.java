package dev.slabwatch.app.internal.files;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.internal.slab.CellLimit;
import dev.slabwatch.schemas.internal.slab.NpyHeader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** A NumPy array whose first axis is time. An array with only that axis gives slabs of one cell. */
final class NpyFile implements SlabSource {
    private static final int BLOCK_BYTES = 16 << 20;

    private final Path path;
    private final NpyHeader header;
    private final int steps;
    private final Shape shape;
    private final int cells;
    private final int size;
    private final FileChannel file;
    private final ByteBuffer slab;

    /** In Fortran order time moves fastest, so several steps are read at once: each cell's run, one after another. */
    private final ByteBuffer block;

    private final int blockSteps;
    private int step;

    NpyFile(Path path, CellLimit limit) throws IOException {
        this.path = path;
        try (InputStream in = Files.newInputStream(path)) {
            header = NpyHeader.read(in);
        }
        int[] lengths = header.shape().lengths();
        if (lengths.length < 1 || lengths.length > 1 + Slab.MAX_AXES) {
            throw malformed("the array has " + lengths.length + " axes, but needs one for time and up to three more");
        }
        steps = lengths[0];
        shape = lengths.length == 1 ? Shape.of(1) : Shape.of(Arrays.copyOfRange(lengths, 1, lengths.length));
        cells = limit.check(shape);
        size = header.elementSize();
        long held = (Files.size(path) - header.length()) / size;
        if (header.shape().cells() == 0) {
            throw malformed("the array is empty: its shape is " + header.shape());
        }
        if (held < header.shape().cells()) {
            throw malformed("the file is cut short: shape " + header.shape() + " needs "
                    + header.shape().cells() + " values, but there are " + held);
        }
        slab = ByteBuffer.allocate(cells * size);
        blockSteps = Math.max(1, Math.min(steps, BLOCK_BYTES / slab.capacity()));
        block = ByteBuffer.allocate(header.fortranOrder() ? blockSteps * slab.capacity() : 0);
        file = FileChannel.open(path);
    }

    @Override
    public Optional<Entry> next() throws IOException {
        if (step == steps) {
            return Optional.empty();
        }
        if (header.fortranOrder()) {
            gather();
        } else {
            read(slab.clear(), (long) step * cells);
        }
        String place = path + ", slab " + step++;
        try {
            return Optional.of(new Entry.Good(place, Optional.empty(), header.slab(shape, slab.clear())));
        } catch (RefusedSlabException e) {
            return Optional.of(new Entry.Bad(place, Optional.empty(), e));
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void gather() throws IOException {
        int inBlock = step % blockSteps;
        for (int cell = 0; cell < cells; cell++) {
            int run = cell * blockSteps * size;
            if (inBlock == 0) {
                read(block.slice(run, Math.min(blockSteps, steps - step) * size), (long) cell * steps + step);
            }
            System.arraycopy(block.array(), run + inBlock * size, slab.array(), cell * size, size);
        }
    }

    private void read(ByteBuffer into, long firstValue) throws IOException {
        while (into.hasRemaining()) {
            if (file.read(into, header.length() + firstValue * size + into.position()) < 0) {
                throw new EOFException("the file shrank while it was read");
            }
        }
    }
}

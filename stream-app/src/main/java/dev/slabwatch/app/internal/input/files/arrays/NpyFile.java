package dev.slabwatch.app.internal.input.files.arrays;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.source.Input;
import dev.slabwatch.app.internal.input.files.source.SlabSource;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.internal.slab.CellLimit;
import dev.slabwatch.schemas.internal.slab.NpyHeader;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A NumPy array whose first axis is time. An array with only that axis gives slabs of one cell. */
public final class NpyFile implements SlabSource {
    private static final int BLOCK_BYTES = 16 << 20;

    private final Input input;
    private final NpyHeader header;
    private final int steps;
    private final Shape shape;
    private final int cells;
    private final int size;

    private final ByteBuffer slab;

    /** In Fortran order time moves fastest, so several steps are read at once: each cell's run, one after another. */
    private final ByteBuffer block;

    private final int blockSteps;

    /** Only Fortran order needs to seek. */
    private final @Nullable FileChannel file;

    private int step;

    public NpyFile(Input input, CellLimit limit) throws IOException {
        this.input = input;
        header = NpyHeader.read(input.stream());
        int[] lengths = header.shape().lengths();
        if (lengths.length < 1 || lengths.length > 1 + Slab.MAX_AXES) {
            throw malformed("the array has " + lengths.length + " axes, but needs one for time and up to three more");
        }
        steps = lengths[0];
        shape = lengths.length == 1 ? Shape.of(1) : Shape.of(Arrays.copyOfRange(lengths, 1, lengths.length));
        cells = limit.check(shape);
        size = header.elementSize();
        if (header.shape().cells() == 0) {
            throw malformed("the array is empty: its shape is " + header.shape());
        }
        Optional<Path> plain = input.plainFile();
        if (plain.isPresent()) {
            requireAll((Files.size(plain.get()) - header.length()) / size);
        }
        slab = ByteBuffer.allocate(cells * size);
        blockSteps = Math.max(1, Math.min(steps, BLOCK_BYTES / slab.capacity()));
        block = ByteBuffer.allocate(header.fortranOrder() ? blockSteps * slab.capacity() : 0);
        if (!header.fortranOrder()) {
            file = null;
        } else if (plain.isPresent()) {
            file = FileChannel.open(plain.get());
        } else {
            file = input.copyOfRest().channel();
            requireAll(file.size() / size);
        }
    }

    @Override
    public Optional<FileEntry> next() throws IOException {
        if (step == steps) {
            return Optional.empty();
        }
        if (file != null) {
            gather(file);
        } else {
            int read = input.stream().readNBytes(slab.array(), 0, slab.capacity());
            if (read < slab.capacity()) {
                requireAll((long) step * cells + read / size);
            }
        }
        String place = input.name() + ", slab " + step++;
        try {
            return Optional.of(new FileEntry.Good(place, Optional.empty(), header.slab(shape, slab.clear())));
        } catch (RefusedSlabException e) {
            return Optional.of(new FileEntry.Bad(place, Optional.empty(), e));
        }
    }

    @Override
    public void close() throws IOException {
        input.close();
        if (file != null) {
            file.close();
        }
    }

    private void requireAll(long held) {
        if (held < header.shape().cells()) {
            throw malformed("the file is cut short: shape " + header.shape() + " needs "
                    + header.shape().cells() + " values, but there are " + held);
        }
    }

    private void gather(FileChannel from) throws IOException {
        int inBlock = step % blockSteps;
        for (int cell = 0; cell < cells; cell++) {
            int run = cell * blockSteps * size;
            if (inBlock == 0) {
                read(from, block.slice(run, Math.min(blockSteps, steps - step) * size), (long) cell * steps + step);
            }
            System.arraycopy(block.array(), run + inBlock * size, slab.array(), cell * size, size);
        }
    }

    private void read(FileChannel from, ByteBuffer into, long firstValue) throws IOException {
        long offset = input.plainFile().isPresent() ? header.length() : 0;
        while (into.hasRemaining()) {
            if (from.read(into, offset + firstValue * size + into.position()) < 0) {
                throw new EOFException("the file shrank while it was read");
            }
        }
    }
}

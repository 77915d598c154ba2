package dev.slabwatch.app.internal.input.files.sort;

import dev.slabwatch.app.internal.input.files.source.ScratchFile;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Sorts rows by time, then by their bytes, in a fixed amount of heap. Sorted runs go to a temporary file, and are
 * merged a bounded number at a time. Add every row before taking the first.
 */
public final class TimeSort implements Closeable {
    private static final int RUN_BYTES = 8 << 20;
    private static final int ROW_OVERHEAD = 96;
    private static final int MERGED_AT_ONCE = 64;
    private static final Comparator<Timed> ORDER =
            Comparator.comparingLong(Timed::time).thenComparing(Timed::content, TimeSort::compareUnsigned);

    /** A row. Its content is a whole heap buffer, ready to read. */
    public record Timed(long time, ByteBuffer content) {}

    private record Run(long start, long rows) {}

    private interface Rows {
        Optional<Timed> next() throws IOException;
    }

    private record Head(Timed row, Rows rest) {}

    private final int runBytes;
    private final List<Timed> held = new ArrayList<>();
    private final Deque<Run> runs = new ArrayDeque<>();
    private long heldBytes;
    private @Nullable ScratchFile file;
    private @Nullable Rows sorted;

    public TimeSort() {
        this(RUN_BYTES);
    }

    TimeSort(int runBytes) {
        this.runBytes = runBytes;
    }

    public void add(long time, byte[] content) throws IOException {
        held.add(new Timed(time, ByteBuffer.wrap(content)));
        heldBytes += content.length + ROW_OVERHEAD;
        if (heldBytes >= runBytes) {
            spill();
        }
    }

    public Optional<Timed> next() throws IOException {
        if (sorted == null) {
            sorted = finish();
        }
        return sorted.next();
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }

    private Rows finish() throws IOException {
        if (runs.isEmpty()) {
            return sortHeld();
        }
        spill();
        while (runs.size() > MERGED_AT_ONCE) {
            write(merge(Math.min(MERGED_AT_ONCE, runs.size() - MERGED_AT_ONCE + 1)));
        }
        return merge(runs.size());
    }

    private void spill() throws IOException {
        write(sortHeld());
        held.clear();
        heldBytes = 0;
    }

    private Rows sortHeld() {
        held.sort(ORDER);
        Iterator<Timed> rows = held.iterator();
        return () -> rows.hasNext() ? Optional.of(rows.next()) : Optional.empty();
    }

    private void write(Rows rows) throws IOException {
        long start = file().channel().size();
        long count = 0;
        try (DataOutputStream out = new DataOutputStream(file().append())) {
            for (Optional<Timed> row = rows.next(); row.isPresent(); row = rows.next()) {
                byte[] content = bytes(row.get().content());
                out.writeLong(row.get().time());
                out.writeInt(content.length);
                out.write(content);
                count++;
            }
        }
        runs.add(new Run(start, count));
    }

    private static int compareUnsigned(ByteBuffer one, ByteBuffer other) {
        int at = one.mismatch(other);
        return at < 0 || at == Math.min(one.limit(), other.limit())
                ? one.limit() - other.limit()
                : Byte.compareUnsigned(one.get(at), other.get(at));
    }

    private static byte[] bytes(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(0, bytes);
        return bytes;
    }

    private Rows read(Run run) {
        DataInputStream in = new DataInputStream(file().readFrom(run.start()));
        return new Rows() {
            private long left = run.rows();

            @Override
            public Optional<Timed> next() throws IOException {
                return left-- > 0
                        ? Optional.of(new Timed(in.readLong(), ByteBuffer.wrap(in.readNBytes(in.readInt()))))
                        : Optional.empty();
            }
        };
    }

    /** Takes the oldest runs, and returns their rows in order. */
    private Rows merge(int count) throws IOException {
        PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparing(Head::row, ORDER));
        for (int n = 0; n < count; n++) {
            Rows rows = read(runs.remove());
            rows.next().ifPresent(row -> heads.add(new Head(row, rows)));
        }
        return () -> {
            Head first = heads.poll();
            if (first == null) {
                return Optional.empty();
            }
            first.rest().next().ifPresent(row -> heads.add(new Head(row, first.rest())));
            return Optional.of(first.row());
        };
    }

    private ScratchFile file() {
        if (file == null) {
            file = new ScratchFile();
        }
        return file;
    }
}

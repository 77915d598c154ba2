package dev.slabwatch.app.internal.files;

import dev.slabwatch.app.internal.intake.Intake;
import dev.slabwatch.model.data.RefusedSlabException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/** One JSON slab a line. Blank lines are passed over, and an overlong one is refused without being held. */
final class JsonLines implements SlabSource {
    private final String name;
    private final InputStream in;
    private final Intake intake;
    private final byte[] buffer = new byte[1 << 16];
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private int start;
    private int end;
    private long number;

    JsonLines(String name, InputStream in, Intake intake) {
        this.name = name;
        this.in = in;
        this.intake = intake;
    }

    @Override
    public Optional<Entry> next() throws IOException {
        while (fill()) {
            String place = name + ", line " + ++number;
            try {
                intake.checkSize(readLine());
            } catch (RefusedSlabException e) {
                return Optional.of(new Entry.Bad(place, Optional.empty(), e));
            }
            byte[] record = line.toByteArray();
            if (!isBlank(record)) {
                return Optional.of(Entry.decode(place, record, intake));
            }
        }
        return Optional.empty();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    /** Returns the line's length, and leaves in {@link #line} as much of it as a record may hold. */
    private long readLine() throws IOException {
        line.reset();
        long length = 0;
        boolean ended = false;
        while (!ended && fill()) {
            int stop = start;
            while (stop < end && buffer[stop] != '\n') {
                stop++;
            }
            length += stop - start;
            if (length <= intake.maxRecordBytes()) {
                line.write(buffer, start, stop - start);
            }
            ended = stop < end;
            start = stop + 1;
        }
        return length;
    }

    /** Says whether there are more bytes. */
    private boolean fill() throws IOException {
        if (start >= end) {
            start = 0;
            end = in.read(buffer);
        }
        return start < end;
    }

    private static boolean isBlank(byte[] record) {
        for (byte character : record) {
            if (character != ' ' && character != '\t' && character != '\r') {
                return false;
            }
        }
        return true;
    }
}

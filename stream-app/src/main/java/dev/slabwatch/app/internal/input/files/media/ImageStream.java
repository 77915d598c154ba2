package dev.slabwatch.app.internal.input.files.media;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.source.Input;
import dev.slabwatch.app.internal.input.files.source.SlabSource;
import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.model.data.RefusedSlabException;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/**
 * PNG or JPEG images one after another, as ffmpeg's {@code image2pipe} writes them. Each is found by its own structure,
 * and handed on as soon as its last byte has come.
 */
public final class ImageStream implements SlabSource {
    private static final int PNG_SIGNATURE_LENGTH = 8;
    private static final int PNG_END = 0x49454e44;
    private static final int PNG_CHECKSUM_LENGTH = 4;
    private static final int MARKER = 0xff;
    private static final int JPEG_START = 0xd8;
    private static final int JPEG_END = 0xd9;
    private static final int JPEG_FIRST_RESTART = 0xd0;

    private final Input input;
    private final InputStream in;
    private final Intake intake;
    private final ByteArrayOutputStream image = new ByteArrayOutputStream();
    private final byte[] buffer = new byte[1 << 16];
    private long length;
    private long number;

    public ImageStream(Input input, Intake intake) {
        this.input = input;
        this.in = input.stream();
        this.intake = intake;
    }

    @Override
    public Optional<FileEntry> next() throws IOException {
        // Some cameras pad their frames.
        while (input.peek(1).matches("[\0\r\n]")) {
            in.skipNBytes(1);
        }
        String start = input.peek(2);
        if (start.isEmpty()) {
            return Optional.empty();
        }
        String place = input.name() + ", image " + ++number;
        image.reset();
        length = 0;
        try {
            switch (start) {
                case "\u0089P" -> copyPng();
                case "\u00ff\u00d8" -> copyJpeg();
                default ->
                    throw Failure.badInput(
                            place
                                    + " starts as neither PNG nor JPEG; with ffmpeg, use -f image2pipe and -c:v png or -c:v mjpeg");
            }
            intake.checkSize(length);
            return Optional.of(FileEntry.decode(place, image.toByteArray(), intake));
        } catch (EOFException e) {
            return Optional.of(new FileEntry.Bad(place, Optional.empty(), malformed("the image is cut short")));
        } catch (RefusedSlabException e) {
            return Optional.of(new FileEntry.Bad(place, Optional.empty(), e));
        }
    }

    @Override
    public void close() throws IOException {
        input.close();
    }

    private void copyPng() throws IOException {
        copy(PNG_SIGNATURE_LENGTH);
        long type = 0;
        while (type != PNG_END) {
            long size = copyNumber(4);
            type = copyNumber(4);
            copy(size + PNG_CHECKSUM_LENGTH);
        }
    }

    /** Segments are skipped by their length, since one may hold a thumbnail with an end marker of its own. */
    private void copyJpeg() throws IOException {
        int last = 0;
        while (true) {
            int next = (int) copyNumber(1);
            if (last == MARKER && next == JPEG_END) {
                return;
            }
            boolean bare = next <= 1 || next == MARKER || (next >= JPEG_FIRST_RESTART && next <= JPEG_START);
            if (last == MARKER && !bare) {
                copy(copyNumber(2) - 2);
            }
            last = next;
        }
    }

    private long copyNumber(int bytes) throws IOException {
        long value = 0;
        for (int n = 0; n < bytes; n++) {
            int next = in.read();
            if (next < 0) {
                throw new EOFException();
            }
            if (++length <= intake.maxRecordBytes()) {
                image.write(next);
            }
            value = value << 8 | next;
        }
        return value;
    }

    private void copy(long bytes) throws IOException {
        for (long left = bytes; left > 0; ) {
            int read = in.read(buffer, 0, (int) Math.min(left, buffer.length));
            if (read < 0) {
                throw new EOFException();
            }
            left -= read;
            length += read;
            if (length <= intake.maxRecordBytes()) {
                image.write(buffer, 0, read);
            }
        }
    }
}

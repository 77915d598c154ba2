package dev.slabwatch.app.internal.input.files.media;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.slabwatch.model.data.RefusedSlabException;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalLong;

/**
 * What a WAV file says before its samples. Java's own reader takes neither RF64 nor the lengths that writers put in a
 * pipe.
 *
 * @param sampleBytes the size of one channel's sample
 * @param dataBytes empty if the writer did not know
 */
record WavHeader(int channels, int rate, int sampleBytes, boolean floating, OptionalLong dataBytes) {
    private static final int PCM = 1;
    private static final int FLOAT = 3;
    private static final int EXTENSIBLE = 0xfffe;
    private static final int FORMAT_BYTES = 26;

    /** Reads up to the first sample, or throws {@link RefusedSlabException}. */
    static WavHeader read(InputStream in) throws IOException {
        try {
            if (!new String(in.readNBytes(12), ISO_8859_1).matches("(?s)(RIFF|RF64|BW64).{4}WAVE")) {
                throw malformed("it does not start as a WAV file does; convert it, as in: ffmpeg -i FILE sound.wav");
            }
            ByteBuffer format = ByteBuffer.allocate(0);
            long longSize = 0;
            while (true) {
                String id = new String(in.readNBytes(4), ISO_8859_1);
                long size = Integer.toUnsignedLong(take(in, 4).getInt());
                if (id.equals("data")) {
                    return of(format, longSize > 0 ? OptionalLong.of(longSize) : ifKnown(size));
                }
                ByteBuffer start = take(in, (int) Math.min(size, FORMAT_BYTES));
                in.skipNBytes(size - start.capacity() + size % 2);
                if (id.equals("fmt ")) {
                    format = start;
                } else if (id.equals("ds64") && size >= 16) {
                    longSize = start.getLong(8);
                }
            }
        } catch (EOFException e) {
            throw malformed("the WAV file ends before its first sample");
        }
    }

    /** Returns the next sample, with full scale as 1. */
    double sample(ByteBuffer data) {
        if (floating) {
            return sampleBytes == 4 ? data.getFloat() : data.getDouble();
        }
        return switch (sampleBytes) {
            case 1 -> ((data.get() & 0xff) - 128) / 0x1p7;
            case 2 -> data.getShort() / 0x1p15;
            case 3 -> ((data.getShort() & 0xffff) | data.get() << 16) / 0x1p23;
            default -> data.getInt() / 0x1p31;
        };
    }

    /** In a pipe ffmpeg writes all ones, sox and arecord about 2 GB, and others nothing. */
    private static OptionalLong ifKnown(long size) {
        boolean unknown = size == 0 || size == 0xffff_ffffL || (size >= 0x7ffe_0000L && size <= 0x8000_0000L);
        return unknown ? OptionalLong.empty() : OptionalLong.of(size);
    }

    private static WavHeader of(ByteBuffer format, OptionalLong dataBytes) {
        if (format.capacity() < 16) {
            throw malformed("the WAV file does not give its format before its samples");
        }
        int kind = format.getChar(0) == EXTENSIBLE && format.capacity() == FORMAT_BYTES
                ? format.getChar(24)
                : format.getChar(0);
        int channels = format.getChar(2);
        int rate = format.getInt(4);
        int block = format.getChar(12);
        if (channels == 0 || rate <= 0) {
            throw malformed("the WAV header is damaged: it gives " + channels + " channels at " + rate + " Hz");
        }
        int bytes = block % channels == 0 ? block / channels : 0;
        if (!(kind == PCM && bytes >= 1 && bytes <= 4) && !(kind == FLOAT && (bytes == 4 || bytes == 8))) {
            throw malformed(
                    "the samples (format " + kind
                            + ") are neither PCM of 8 to 32 bits nor floats; convert them, as in: ffmpeg -i FILE -c:a pcm_s16le sound.wav");
        }
        return new WavHeader(channels, rate, bytes, kind == FLOAT, dataBytes);
    }

    private static ByteBuffer take(InputStream in, int length) throws IOException {
        byte[] bytes = new byte[length];
        new DataInputStream(in).readFully(bytes);
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}

package dev.slabwatch.app.internal.input.files.media;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.source.Input;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.files.source.SlabSource;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.internal.slab.CellLimit;
import dev.slabwatch.schemas.internal.slab.SlabTime;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A WAV file as local covariances: for each frame of L samples, the channel × channel mean of x(t) x(t)ᵀ. Uncorrelated
 * sources mixed by A give A D Aᵀ with D diagonal, which is a slab of a low-rank tensor. Costs channels² a sample.
 */
public final class SoundFrames implements SlabSource {
    public static final String DEFAULT_LENGTH = "25ms";

    private static final Pattern LENGTH = Pattern.compile("(\\d{1,9})|(\\d{1,6}(?:\\.\\d{1,6})?)(ms|s)");
    private static final int BUFFER = 1 << 16;

    private final Input input;
    private final Notes notes;
    private final WavHeader header;
    private final long start;
    private final long frameLength;
    private final int channels;
    private final int block;
    private final byte[] buffer;
    private long bytesRead;
    private long frames;
    private boolean ended;

    /**
     * Reads the header.
     *
     * @param length a frame's length in samples, or a time such as 25ms
     * @param start the time of the first sample
     */
    public SoundFrames(Input input, String length, long start, CellLimit limit, Notes notes) throws IOException {
        this.input = input;
        this.notes = notes;
        this.start = start;
        header = WavHeader.read(input.stream());
        channels = header.channels();
        limit.check(Shape.of(channels, channels));
        frameLength = samples(length, header.rate());
        block = channels * header.sampleBytes();
        buffer = new byte[BUFFER / block * block];
        notes.add(
                "sound",
                input.name() + " has " + Terminal.count(channels, "channel") + " at " + header.rate()
                        + " Hz; a slab is the covariance of " + frameLength + " samples (--frame-length)");
    }

    @Override
    public Optional<FileEntry> next() throws IOException {
        double[] sums = new double[channels * channels];
        for (long done = 0; done < frameLength; ) {
            int wanted = (int) Math.min(buffer.length, (frameLength - done) * block);
            int read = input.stream().readNBytes(buffer, 0, (int)
                    Math.min(wanted, header.dataBytes().orElse(Long.MAX_VALUE) - bytesRead));
            bytesRead += read;
            done += read / block;
            if (read < wanted) {
                end(done);
                return Optional.empty();
            }
            addProducts(ByteBuffer.wrap(buffer, 0, read).order(ByteOrder.LITTLE_ENDIAN), sums);
        }
        for (int row = 0; row < channels; row++) {
            for (int column = 0; column <= row; column++) {
                sums[row * channels + column] /= (double) frameLength;
                sums[column * channels + row] = sums[row * channels + column];
            }
        }
        long first = frames++ * frameLength;
        String place = input.name() + ", sample " + first;
        try {
            Slab slab = Slab.dense(Shape.of(channels, channels), sums);
            return Optional.of(new FileEntry.Good(
                    place, Optional.empty(), slab.withTime(SlabTime.check(start + first * 1000 / header.rate()))));
        } catch (RefusedSlabException e) {
            return Optional.of(new FileEntry.Bad(place, Optional.empty(), e));
        }
    }

    @Override
    public void close() throws IOException {
        input.close();
    }

    /** Adds to the lower triangle. */
    private void addProducts(ByteBuffer data, double[] sums) {
        double[] sample = new double[channels];
        while (data.hasRemaining()) {
            for (int row = 0; row < channels; row++) {
                sample[row] = header.sample(data);
                for (int column = 0; column <= row; column++) {
                    sums[row * channels + column] += sample[row] * sample[column];
                }
            }
        }
    }

    private void end(long leftOver) {
        if (!ended && bytesRead < header.dataBytes().orElse(0)) {
            notes.add(
                    "sound",
                    input.name() + " is cut short: it has " + bytesRead / block + " of the "
                            + header.dataBytes().orElseThrow() / block + " samples that its header promises");
        }
        if (leftOver > 0) {
            notes.add("left-out", "left out the last " + Terminal.count(leftOver, "sample") + ", too few for a frame");
        }
        ended = true;
    }

    private static long samples(String length, int rate) {
        Matcher parts = LENGTH.matcher(length);
        long samples = 0;
        if (parts.matches()) {
            samples = parts.group(1) != null
                    ? Long.parseLong(parts.group(1))
                    : Math.round(Double.parseDouble(parts.group(2))
                            * rate
                            / (parts.group(3).equals("ms") ? 1000 : 1));
        }
        if (samples < 2) {
            throw Failure.badInput("--frame-length is \"" + length
                    + "\", but must be two samples or more, as a number such as 200 or a time such as 25ms or 0.5s");
        }
        return samples;
    }
}

package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.app.internal.failure.Failure;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;
import org.jtransforms.fft.DoubleFFT_1D;

/** Reads and writes one channel of sound at {@link Voices#RATE}, in WAV files of 16 bits. */
final class Sound {
    private Sound() {}

    /** Returns a file's samples. A slower rate is raised by padding the spectrum with zeros. */
    static double[] read(Path file) {
        try (AudioInputStream in = AudioSystem.getAudioInputStream(file.toFile())) {
            float rate = in.getFormat().getSampleRate();
            if (!in.getFormat().matches(format(rate)) || Voices.RATE % rate != 0) {
                throw Failure.badInput(
                        file + " must have one channel of 16 bits, at 8 or 16 kHz, but is " + in.getFormat());
            }
            ShortBuffer samples = ByteBuffer.wrap(in.readAllBytes())
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asShortBuffer();
            double[] sound = new double[samples.limit() / 2 * 2];
            Arrays.setAll(sound, samples::get);
            new DoubleFFT_1D(sound.length).realForward(sound);
            // This place holds the highest frequency, which is dropped.
            sound[1] = 0;
            double[] padded = Arrays.copyOf(sound, sound.length * (int) (Voices.RATE / rate));
            new DoubleFFT_1D(padded.length).realInverse(padded, true);
            return padded;
        } catch (IOException | UnsupportedAudioFileException e) {
            throw Failure.of("cannot read " + file, e);
        }
    }

    /** Writes samples so that the loudest just fits. */
    static void write(double[] sound, Path file) {
        double peak = Arrays.stream(sound).map(Math::abs).max().orElse(0) + Double.MIN_NORMAL;
        ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * sound.length).order(ByteOrder.LITTLE_ENDIAN);
        for (double sample : sound) {
            bytes.putShort((short) Math.round(sample / peak * Short.MAX_VALUE));
        }
        try (AudioInputStream in =
                new AudioInputStream(new ByteArrayInputStream(bytes.array()), format(Voices.RATE), sound.length)) {
            AudioSystem.write(in, AudioFileFormat.Type.WAVE, file.toFile());
        } catch (IOException e) {
            throw Failure.of("cannot write " + file, e);
        }
    }

    private static AudioFormat format(float rate) {
        return new AudioFormat(rate, Short.SIZE, 1, true, false);
    }
}

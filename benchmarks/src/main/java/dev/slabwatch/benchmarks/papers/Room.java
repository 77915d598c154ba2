package dev.slabwatch.benchmarks.papers;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.jtransforms.fft.DoubleFFT_1D;

/** A room of 5 × 4 × 2.7 m with four microphones and three speakers, simulated by the image method of Allen and Berkley. */
final class Room {
    private static final double[] SIDES = {5, 4, 2.7};
    private static final double[][] MICROPHONES = {
        {2.05, 1.5, 1.4}, {2.35, 1.5, 1.4}, {2.65, 1.5, 1.4}, {2.95, 1.5, 1.4}
    };
    private static final double[][] SPEAKERS = {{1.5, 2.2, 1.6}, {2.6, 2.7, 1.6}, {3.5, 2.1, 1.6}};
    private static final double SAMPLES_PER_METRE = Voices.RATE / 343.0;

    static final int VOICES = SPEAKERS.length;

    /** By speaker and microphone. */
    private final double[][][] responses = new double[SPEAKERS.length][MICROPHONES.length][];

    /** Makes a room whose walls let sound fade by 60 dB in this many seconds, going by Eyring's formula. */
    Room(double reverberation) {
        double volume = SIDES[0] * SIDES[1] * SIDES[2];
        double surface = 2 * volume * (1 / SIDES[0] + 1 / SIDES[1] + 1 / SIDES[2]);
        double reflection = Math.exp(-0.161 * volume / surface / reverberation / 2);
        for (int speaker = 0; speaker < SPEAKERS.length; speaker++) {
            for (int microphone = 0; microphone < MICROPHONES.length; microphone++) {
                responses[speaker][microphone] = response(
                        SPEAKERS[speaker], MICROPHONES[microphone], reflection, (int) (reverberation * Voices.RATE));
            }
        }
    }

    /** Returns what each microphone hears of one speaker who says this. */
    double[][] heard(int speaker, double[] voice) {
        return Arrays.stream(responses[speaker])
                .map(response -> convolved(voice, response))
                .toArray(double[][]::new);
    }

    /** Adds an echo for each mirror image of the speaker. It is late by its distance, and weaker for that and for each wall. */
    private static double[] response(double[] speaker, double[] microphone, double reflection, int length) {
        double[] response = new double[length];
        int most = (int) (length / SAMPLES_PER_METRE / SIDES[2]) + 1;
        int span = 2 * most + 1;
        for (int image = 0; image < span * span * span; image++) {
            double square = 0;
            int walls = 0;
            for (int axis = 0, rest = image; axis < SIDES.length; axis++, rest /= span) {
                int room = rest % span - most;
                double place = room * SIDES[axis] + (room % 2 == 0 ? speaker[axis] : SIDES[axis] - speaker[axis]);
                square += (place - microphone[axis]) * (place - microphone[axis]);
                walls += Math.abs(room);
            }
            int delay = (int) Math.round(Math.sqrt(square) * SAMPLES_PER_METRE);
            if (delay < length) {
                // A wall turns the pressure over, which keeps the echoes from adding up to a hum.
                response[delay] += Math.pow(-reflection, walls) / Math.sqrt(square);
            }
        }
        return response;
    }

    private static double[] convolved(double[] sound, double[] response) {
        int size = 2 * Integer.highestOneBit(sound.length + response.length);
        DoubleFFT_1D fft = new DoubleFFT_1D(size);
        double[] a = Arrays.copyOf(sound, 2 * size);
        double[] b = Arrays.copyOf(response, 2 * size);
        fft.realForwardFull(a);
        fft.realForwardFull(b);
        ZMatrixRMaj product = new ZMatrixRMaj(size, 1);
        CommonOps_ZDRM.elementMultiply(new ZMatrixRMaj(size, 1, true, a), new ZMatrixRMaj(size, 1, true, b), product);
        fft.complexInverse(product.data, true);
        return IntStream.range(0, sound.length)
                .mapToDouble(n -> product.data[2 * n])
                .toArray();
    }
}

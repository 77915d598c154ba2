package dev.slabwatch.benchmarks.papers;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The short-time Fourier transform of several channels.
 *
 * @param bins for each frequency, a matrix with a row for each channel and a column for each frame
 */
record Spectrogram(List<ZMatrixRMaj> bins) {
    /** The samples in a frame. They last 64 ms. Longer frames hold more of the echo, but 3 s of speech then gives too few. */
    private static final int FRAME = 1024;

    private static final int HOP = FRAME / 4;
    private static final DoubleFFT_1D FFT = new DoubleFFT_1D(FRAME);

    /** A Hann window, for both ways. */
    private static final double[] TAPER = IntStream.range(0, FRAME)
            .mapToDouble(n -> Math.pow(Math.sin(Math.PI * n / FRAME), 2))
            .toArray();

    /** Transforms sound that is given as [channel][sample]. The lowest and the highest frequency are left out. */
    static Spectrogram of(double[][] channels) {
        int frames = (channels[0].length - FRAME) / HOP + 1;
        List<ZMatrixRMaj> bins = Stream.generate(() -> new ZMatrixRMaj(channels.length, frames))
                .limit(FRAME / 2 - 1)
                .toList();
        double[] frame = new double[FRAME];
        for (int channel = 0; channel < channels.length; channel++) {
            for (int t = 0; t < frames; t++) {
                for (int n = 0; n < FRAME; n++) {
                    frame[n] = TAPER[n] * channels[channel][t * HOP + n];
                }
                FFT.realForward(frame);
                for (int bin = 0; bin < bins.size(); bin++) {
                    bins.get(bin).set(channel, t, frame[2 * bin + 2], frame[2 * bin + 3]);
                }
            }
        }
        return new Spectrogram(bins);
    }

    /** Returns this with the channels of each frequency combined by that frequency's matrix. */
    Spectrogram through(List<ZMatrixRMaj> filters) {
        return new Spectrogram(IntStream.range(0, bins.size())
                .mapToObj(bin -> ComplexIrals.times(filters.get(bin), bins.get(bin)))
                .toList());
    }

    /** Returns one channel's sound, up to a constant factor, by overlapping and adding its frames. */
    double[] sound(int channel) {
        int frames = bins.get(0).numCols;
        double[] sound = new double[(frames - 1) * HOP + FRAME];
        for (int t = 0; t < frames; t++) {
            double[] frame = new double[FRAME];
            for (int bin = 0; bin < bins.size(); bin++) {
                frame[2 * bin + 2] = bins.get(bin).getReal(channel, t);
                frame[2 * bin + 3] = bins.get(bin).getImag(channel, t);
            }
            FFT.realInverse(frame, true);
            for (int n = 0; n < FRAME; n++) {
                sound[t * HOP + n] += TAPER[n] * frame[n];
            }
        }
        return sound;
    }
}

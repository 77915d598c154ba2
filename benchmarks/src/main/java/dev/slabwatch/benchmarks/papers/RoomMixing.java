package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Rows;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** IRALS, section 7.2: four microphones hear three voices in a room that echoes, and the voices are separated. */
final class RoomMixing {
    private static final double[] REVERBERATION_MILLIS = {50, 100, 150, 200, 300};
    private static final int TRIALS = 20;

    private RoomMixing() {}

    /** The ways to find the mixing matrix of one frequency. */
    enum Method {
        SOBIUM,
        IRALS;

        ZMatrixRMaj mixing(Covariances slabs) {
            return this == SOBIUM
                    ? Sobium.mixing(slabs.subspace(Room.VOICES), slabs.sensors())
                    : ComplexIrals.fit(
                            slabs.frames(), Sobium.mixing(slabs.robustSubspace(Room.VOICES), slabs.sensors()));
        }
    }

    /** What the microphones hear of each voice alone, and of all together. */
    record Scene(List<Spectrogram> voices, Spectrogram heard) {
        static Scene of(Room room, double[][] said) {
            List<double[][]> alone = IntStream.range(0, said.length)
                    .mapToObj(n -> room.heard(n, said[n]))
                    .toList();
            double[][] together = new double[alone.get(0).length][Voices.LENGTH];
            alone.forEach(voice -> IntStream.range(0, voice.length).forEach(n -> Rows.add(together[n], 1, voice[n])));
            return new Scene(alone.stream().map(Spectrogram::of).toList(), Spectrogram.of(together));
        }

        List<ZMatrixRMaj> filters(Method method) {
            return Unmixing.filters(heard, method::mixing);
        }

        /** Returns the mean, over the outputs of some filters, of the ratio of their own voice's power to the others', in dB. */
        double signalToInterference(List<ZMatrixRMaj> filters) {
            double[][] powers = new double[voices.size()][voices.size()];
            for (int voice = 0; voice < powers.length; voice++) {
                Spectrogram passed = voices.get(voice).through(filters);
                for (int output = 0; output < powers.length; output++) {
                    double[] sound = passed.sound(output);
                    powers[output][voice] = Matrices.dot(sound, sound);
                }
            }
            return Matching.bestMean(
                    Arrays.stream(powers).map(Scene::overTheRest).toArray(double[][]::new));
        }

        /** Returns that ratio for the first three microphones as they are. */
        double unseparated() {
            return signalToInterference(Collections.nCopies(
                    heard.bins().size(),
                    CommonOps_ZDRM.identity(voices.size(), heard.bins().get(0).numRows)));
        }

        private static double[] overTheRest(double[] powers) {
            double total = Arrays.stream(powers).sum();
            return Arrays.stream(powers)
                    .map(own -> 10 * Math.log10(own / (total - own)))
                    .toArray();
        }
    }

    static PaperReport report(Voices voices, Optional<Path> out) {
        PaperReport report =
                new PaperReport().table("Reverberation time, ms", "Unseparated", "SOBIUM", "IRALS", "Gain");
        List<double[]> means = new ArrayList<>();
        for (double millis : REVERBERATION_MILLIS) {
            Room room = new Room(millis / 1000);
            List<double[]> trials = Trials.each(TRIALS, random -> {
                Scene scene = Scene.of(room, voices.pick(Room.VOICES, random));
                return new double[] {
                    scene.unseparated(),
                    scene.signalToInterference(scene.filters(Method.SOBIUM)),
                    scene.signalToInterference(scene.filters(Method.IRALS))
                };
            });
            double[] mean = Arrays.stream(Matrices.transpose(trials.toArray(double[][]::new)))
                    .mapToDouble(Trials::mean)
                    .toArray();
            means.add(mean);
            report.row(
                    PaperReport.fixed(millis, 0),
                    PaperReport.fixed(mean[0], 1),
                    PaperReport.fixed(mean[1], 1),
                    PaperReport.fixed(mean[2], 1),
                    PaperReport.fixed(mean[2] - mean[1], 1));
        }
        out.ifPresent(folder -> {
            new LineChart("Reverberation time T60, ms", "Signal to interference, dB", REVERBERATION_MILLIS)
                    .write(List.of("Unseparated", "SOBIUM", "IRALS"), means, folder.resolve("rooms.svg"));
            writeSounds(Scene.of(new Room(0.15), voices.pick(Room.VOICES, new SplittableRandom(1))), folder);
        });
        return report.line("Signal-to-interference ratio in dB, as a mean over " + TRIALS + " trials.");
    }

    /** Writes what the first microphone hears, and each voice as each method separates it. */
    static void writeSounds(Scene scene, Path folder) {
        Sound.write(scene.heard().sound(0), folder.resolve("mixed.wav"));
        for (Method method : Method.values()) {
            Spectrogram separated = scene.heard().through(scene.filters(method));
            for (int voice = 0; voice < Room.VOICES; voice++) {
                Sound.write(
                        separated.sound(voice),
                        folder.resolve(method.name().toLowerCase(Locale.ROOT) + "-" + (voice + 1) + ".wav"));
            }
        }
    }
}

package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.internal.algebra.Matrices;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Stretches of speech, each of 3 s at 16 kHz, with a mean of 0 and a power of 1. */
record Voices(List<double[]> stretches) {
    static final int RATE = 16_000;
    static final int LENGTH = 3 * RATE;

    /** The paper draws its voices from this many stretches. */
    private static final int COUNT = 23;

    private static final Path SPHINX = Path.of("/usr/share/pocketsphinx/test/data");
    private static final Path ASTERISK = Path.of("/usr/share/asterisk/sounds/en_US_f_Allison");
    static final String PACKAGES = "Debian's pocketsphinx-testdata and asterisk-core-sounds-en-wav";

    /** Returns all that the first package has, and the starts of the second's longer prompts, if both are installed. */
    static Optional<Voices> recorded() {
        if (!Files.isDirectory(SPHINX) || !Files.isDirectory(ASTERISK)) {
            return Optional.empty();
        }
        Stream<double[]> read = wavFiles(SPHINX).map(Sound::read).flatMap(Voices::cut);
        Stream<double[]> prompts =
                wavFiles(ASTERISK).map(Sound::read).flatMap(sound -> cut(sound).limit(1));
        return Optional.of(new Voices(Stream.concat(read, prompts)
                .limit(COUNT)
                .map(Voices::standardised)
                .toList()));
    }

    /** Returns voices that need no recordings, for tests. */
    static Voices synthetic() {
        SplittableRandom random = new SplittableRandom(1);
        return new Voices(
                Stream.generate(() -> standardised(madeUp(random))).limit(COUNT).toList());
    }

    /**
     * Returns these voices with their high frequencies raised (pre-emphasis). That makes neighbouring samples less alike, so a
     * short frame says more.
     */
    Voices emphasised() {
        return new Voices(stretches.stream()
                .map(sound -> IntStream.range(0, LENGTH)
                        .mapToDouble(n -> sound[n] - 0.97 * sound[Math.max(0, n - 1)])
                        .toArray())
                .map(Voices::standardised)
                .toList());
    }

    /** Returns this many different stretches, as [voice][sample]. */
    double[][] pick(int count, SplittableRandom random) {
        return random.ints(0, stretches.size())
                .distinct()
                .limit(count)
                .mapToObj(stretches::get)
                .toArray(double[][]::new);
    }

    private static Stream<Path> wavFiles(Path folder) {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(".wav")).sorted().toList().stream();
        } catch (IOException e) {
            throw Failure.unreadable(folder, e);
        }
    }

    private static Stream<double[]> cut(double[] sound) {
        return IntStream.range(0, sound.length / LENGTH)
                .mapToObj(n -> Arrays.copyOfRange(sound, n * LENGTH, (n + 1) * LENGTH));
    }

    private static double[] standardised(double[] sound) {
        double mean = Trials.mean(sound);
        double size = Math.sqrt(Matrices.dot(sound, sound) / sound.length - mean * mean);
        return Arrays.stream(sound).map(sample -> (sample - mean) / size).toArray();
    }

    /** Returns syllables and pauses. A syllable is a train of pulses, or a hiss, through one resonance. */
    private static double[] madeUp(SplittableRandom random) {
        double[] samples = new double[LENGTH];
        double pitch = random.nextDouble(90, 240);
        for (int start = 0; start < samples.length; ) {
            int length = (int) (RATE * random.nextDouble(0.08, 0.3));
            boolean voiced = random.nextDouble() < 0.75;
            int period = (int) (RATE / (pitch * random.nextDouble(0.85, 1.15)));
            double angle = 2 * Math.PI * (voiced ? random.nextDouble(300, 800) : random.nextDouble(2500, 5000)) / RATE;
            double radius = voiced ? 0.985 : 0.8;
            double feedback = 2 * radius * Math.cos(angle);
            double gain = Math.exp(0.5 * random.nextGaussian()) * Math.sin(angle);
            double last = 0;
            double beforeLast = 0;
            for (int n = 0; n < length && start + n < samples.length; n++) {
                double source = voiced ? (n % period == 0 ? 1 : 0) : 0.08 * random.nextGaussian();
                double next = source + feedback * last - radius * radius * beforeLast;
                beforeLast = last;
                last = next;
                samples[start + n] = gain * Math.sin(Math.PI * n / length) * next;
            }
            start += length + (random.nextDouble() < 0.3 ? (int) (RATE * random.nextDouble(0.05, 0.3)) : 0);
        }
        return samples;
    }
}

package dev.slabwatch.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A JVM keeps to one kind of kernel, so the plain loops run in a second one, which lacks the Vector API. */
class ScalarTwinsTest {
    @Test
    void aJavaWithoutVectorsGivesTheSameScoresAndOutliers() throws IOException {
        Process plain = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        ScalarTwinsTest.class.getName())
                .redirectErrorStream(true)
                .start();
        double[] ours = figures();
        List<String> printed = new String(plain.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .dropWhile(line -> !line.equals("scalar"))
                .skip(1)
                .toList();
        assertThat(ours).hasSizeGreaterThan(200);
        assertThat(printed.stream().mapToDouble(Double::parseDouble).toArray()).containsExactly(ours, within(0.05));
    }

    public static void main(String[] arguments) {
        System.out.println(Detector.kernels());
        DoubleStream.of(figures()).forEach(System.out::println);
    }

    /** The ranks are the true ones. A spare pattern fits noise, and rounding decides which. */
    private static double[] figures() {
        Feed counts = Feed.poisson(1, 30, 100, 9, 11).spike(90, 200, 4, 4);
        Feed gappy = Feed.gaussian(2, 100, 3, 131).spike(90, -20, 1, 100);
        gappy.add(0, 100, (t, k) -> (t + k) % 97 == 0 ? Double.NaN : Math.sin(t / 9.0 + k * k));
        return Stream.of(counts.run("rank=2"), gappy.run("rank=2"), Feed.run(frames(), "rank=1"))
                .flatMap(List::stream)
                .flatMap(verdict -> verdict.finding().stream())
                .flatMapToDouble(finding -> DoubleStream.of(
                        finding.score(), (double) finding.outlierRuns().count()))
                .toArray();
    }

    /** Large enough for the loadings to come from a sample. A square appears in the last frames. */
    private static List<Slab> frames() {
        SplittableRandom random = new SplittableRandom(3);
        Shape shape = Shape.of(121, 123, 3);
        return Stream.iterate(0, t -> t < 34, t -> t + 1)
                .map(t -> {
                    byte[] pixels = new byte[(int) shape.cells()];
                    for (int k = 0; k < pixels.length; k++) {
                        boolean square = t > 30 && k / 3 / 123 / 20 == 2 && k / 3 % 123 / 20 == 3;
                        pixels[k] = (byte) (square ? 250 : 60 + k % 50 + t % 5 + random.nextInt(4));
                    }
                    return Slab.bytes(shape, pixels);
                })
                .toList();
    }
}

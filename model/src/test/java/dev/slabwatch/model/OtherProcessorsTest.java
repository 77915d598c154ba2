package dev.slabwatch.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A JVM keeps to one kind of kernel, so each test starts a second JVM that has another kind. */
class OtherProcessorsTest {
    @Test
    void aJavaWithoutVectorsGivesNearlyTheSameScoresAndOutliers() throws IOException {
        assertThat(figuresOfJava("scalar")).hasSizeGreaterThan(200).containsExactly(figures(), within(0.05));
    }

    @Test
    void theNarrowestVectorsGiveTheSameScoresBitForBit() throws IOException {
        assertThat(figuresOfJava("vector, 128 bits", "--add-modules=jdk.incubator.vector", "-XX:MaxVectorSize=16"))
                .hasSizeGreaterThan(200)
                .containsExactly(figures());
    }

    /** Returns nothing unless the options make the second JVM use the given kernels. */
    private static double[] figuresOfJava(String kernels, String... options) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(options));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), OtherProcessorsTest.class.getName()));
        Process java = new ProcessBuilder(command).redirectErrorStream(true).start();
        return new String(java.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .dropWhile(line -> !line.equals(kernels))
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray();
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

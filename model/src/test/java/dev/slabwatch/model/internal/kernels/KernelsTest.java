package dev.slabwatch.model.internal.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.internal.algebra.Matrices;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class KernelsTest {
    /** Lengths just under a vector's first and the spans' edges; tests add up to 40 cells to them. */
    private static final int[] EDGES = {1, 2030, 4080, 8180, 16_370};

    private final Kernels vector = Kernels.of(true);
    private final Kernels scalar = Kernels.of(false);

    @Test
    void theVectorKernelsAreTheOnesInUse() {
        assertThat(Kernels.BEST).isInstanceOf(VectorKernels.class);
        assertThat(Kernels.BEST.describe()).matches("vector, \\d+ bits");
    }

    @Test
    void theScalarTwinGetsAWorkedExampleRight() {
        float[][] rows = {{1, 2, 3}, {4, 5, 6}};
        assertThat(scalar.dots(rows, new float[][] {{1, 0, -2}})).isDeepEqualTo(new double[][] {{-5}, {-8}});
        assertThat(scalar.combine(new double[][] {{2, -1}}, rows, 3)).isDeepEqualTo(new float[][] {{-2, -1, 0}});
        assertThat(scalar.dot(rows[0], rows[1])).isEqualTo(32);
    }

    /** Sums of small whole numbers are exact in any order, so one cell dropped or counted twice shows. */
    @Property(seed = "1", tries = 200)
    void dotsEqualTheScalarTwins(
            @ForAll long seed, @ForAll @IntRange(max = 9) int height, @ForAll @IntRange(max = 9) int width) {
        SplittableRandom random = new SplittableRandom(seed + 10L * height + width);
        int length = length(random);
        float[][] left = rows(height, length, () -> (float) random.nextInt(-9, 10));
        float[][] right = rows(width, length, () -> (float) random.nextInt(-9, 10));
        assertThat(vector.dots(left, right)).isDeepEqualTo(scalar.dots(left, right));
        if (height > 0 && width > 0) {
            assertThat(vector.dot(left[0], right[0])).isEqualTo(scalar.dot(left[0], right[0]));
        }
    }

    @Test
    void longDotsOfRealNumbersKeepSinglePrecision() {
        SplittableRandom random = new SplittableRandom(1);
        float[][] rows = rows(2, 300_001, random::nextFloat);
        assertThat(vector.dots(rows, rows)[0][1] / scalar.dots(rows, rows)[0][1])
                .isCloseTo(1, within(1e-6));
    }

    @Property(seed = "2", tries = 200)
    void combineEqualsTheScalarTwinsAndWritesOnlyItsRange(
            @ForAll long seed, @ForAll @IntRange(max = 9) int height, @ForAll @IntRange(max = 9) int width) {
        SplittableRandom random = new SplittableRandom(seed + 10L * height + width);
        int from = random.nextInt(20);
        int to = from + length(random) - 1;
        int length = to + random.nextInt(20);
        float[][] rows = rows(width, length, () -> (float) random.nextInt(-9, 10));
        double[][] weights = new double[height][];
        Arrays.setAll(weights, i -> random.ints(width, -9, 10).asDoubleStream().toArray());
        float[][] actual = rows(height, length, () -> 0.5f);
        float[][] expected = rows(height, length, () -> 0.5f);
        vector.combine(weights, rows, actual, from, to);
        scalar.combine(weights, rows, expected, from, to);
        assertThat(Arrays.deepEquals(actual, expected)).isTrue();
    }

    @Property(seed = "3", tries = 50)
    void aLoneCombinationMayOverwriteItsFirstRow(@ForAll long seed, @ForAll @IntRange(min = 1, max = 9) int width) {
        SplittableRandom random = new SplittableRandom(seed + width);
        int length = length(random);
        double[][] weights = {random.ints(width, -9, 10).asDoubleStream().toArray()};
        for (Kernels kernels : new Kernels[] {vector, scalar}) {
            float[][] rows = rows(width, length, () -> (float) random.nextInt(1, 10));
            float[] apart = kernels.combine(weights, rows, length)[0];
            kernels.combine(weights, rows, new float[][] {rows[0]}, 0, length);
            assertThat(rows[0]).isEqualTo(apart);
        }
    }

    @Property(seed = "4", tries = 40)
    void parallelPassesEqualSerialOnesBitForBit(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 70) int height,
            @ForAll @IntRange(min = 1, max = 6) int width) {
        SplittableRandom random = new SplittableRandom(seed + height);
        int length = length(random);
        float[][] left = rows(height, length, () -> (float) random.nextGaussian());
        float[][] right = rows(width, length, () -> (float) random.nextGaussian());
        double[][] weights = Matrices.gaussian(width, height, random);
        assertThat(new Passes(true).dots(left, right)).isDeepEqualTo(new Passes(false).dots(left, right));
        assertThat(Arrays.deepEquals(new Passes(true).combine(weights, left), new Passes(false).combine(weights, left)))
                .isTrue();
    }

    private static int length(SplittableRandom random) {
        return EDGES[random.nextInt(EDGES.length)] + random.nextInt(41);
    }

    private static float[][] rows(int count, int length, Supplier<Float> values) {
        float[][] rows = new float[count][length];
        for (float[] row : rows) {
            for (int k = 0; k < length; k++) {
                row[k] = values.get();
            }
        }
        return rows;
    }
}

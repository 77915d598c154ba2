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
    private static final int[] EDGES = {1, 2030, 4080, 8190};

    private static final float[] AWKWARD = {
        Float.NaN, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY, -0f, 0, 0.5f, 1, -1, 2
    };

    private final Kernels vector = new VectorKernels();
    private final Kernels scalar = new ScalarKernels();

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
        float[] kept = new float[3];
        scalar.keepWithin(new float[] {2, 4, Float.NaN}, rows[0], 1, kept);
        assertThat(kept).containsExactly(2, 2, 3);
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

    @Property(seed = "3", tries = 200)
    void keepWithinEqualsTheScalarTwinsOnNaNAndAtTheLimitEvenInPlace(
            @ForAll long seed, @ForAll @IntRange(max = 70) int length, @ForAll boolean unlimited) {
        SplittableRandom random = new SplittableRandom(seed);
        float[][] rows = rows(2, length, () -> AWKWARD[random.nextInt(AWKWARD.length)]);
        float limit = unlimited ? Float.MAX_VALUE : 1;
        float[] expected = new float[length];
        scalar.keepWithin(rows[0], rows[1], limit, expected);
        vector.keepWithin(rows[0], rows[1], limit, rows[1]);
        assertThat(rows[1]).isEqualTo(expected);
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

    @Property(seed = "5", tries = 100)
    void unpackingSquaringAndTheSearchForNaNEqualTheScalarTwins(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int length = length(random);
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        float[] z = rows(1, length + 3, () -> (float) random.nextInt(-9, 10))[0];
        float[][] ours = new float[3][length];
        float[][] twins = new float[3][length];
        vector.unpack(bytes, 0.25f, z, ours[0]);
        scalar.unpack(bytes, 0.25f, z, twins[0]);
        assertThat(vector.squares(z, 3, 6, ours[1], ours[2])).isEqualTo(scalar.squares(z, 3, 6, twins[1], twins[2]));
        assertThat(ours).isDeepEqualTo(twins);
        assertThat(vector.hasNaN(z)).isFalse();
        z[random.nextInt(z.length)] = Float.NaN;
        assertThat(vector.hasNaN(z)).isTrue();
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

package dev.slabwatch.model.internal.kind;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Shape;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FrameMaskTest {
    private static final int HEIGHT = 32;

    /** Each gives a whole vote or none, so that sums are exact in any order. */
    private static final float[] QUIET = {0, 1, -1, Float.NaN};

    @Property(seed = "1", tries = 60)
    void theMaskEqualsAVoteTakenPixelByPixel(
            @ForAll @IntRange(min = 32, max = 70) int width, @ForAll @IntRange(min = 1, max = 4) int channels) {
        SplittableRandom random = new SplittableRandom(10L * width + channels);
        float[] z = new float[HEIGHT * width * channels];
        for (int k = 0; k < z.length; k++) {
            double loudness = Math.pow(Math.sin(k / channels % width / 7.0), 2) / Math.sqrt(channels);
            float loud = random.nextInt(200) == 0 ? 30 : random.nextBoolean() ? 5 : -5;
            z[k] = random.nextDouble() < loudness ? loud : QUIET[random.nextInt(QUIET.length)];
        }
        int[] expected = IntStream.range(0, z.length)
                .filter(k ->
                        !Float.isNaN(z[k]) && isOut(z, k / channels / width, k / channels % width, width, channels))
                .toArray();
        assertThat(FrameMask.flag(z, true, Shape.of(HEIGHT, width, channels))
                        .cells()
                        .toArray())
                .isNotEmpty()
                .isEqualTo(expected);
    }

    private static boolean isOut(float[] z, int row, int column, int width, int channels) {
        int rows = Math.min(HEIGHT, row + 4) - Math.max(0, row - 3);
        int columns = Math.min(width, column + 4) - Math.max(0, column - 3);
        int votes = 0;
        int own = 0;
        for (int i = Math.max(0, row - 3); i < Math.min(HEIGHT, row + 4); i++) {
            for (int j = Math.max(0, column - 3); j < Math.min(width, column + 4); j++) {
                int vote = exceeds(z, i * width + j, channels, 4) ? 1 : 0;
                votes += vote;
                own += j == column ? vote : 0;
            }
        }
        float needed = 0.55f * rows;
        return (votes > columns * needed && own > needed / 2) || exceeds(z, row * width + column, channels, 20);
    }

    private static boolean exceeds(float[] z, int pixel, int channels, float size) {
        return IntStream.range(pixel * channels, (pixel + 1) * channels).anyMatch(k -> Math.abs(z[k]) > size);
    }
}

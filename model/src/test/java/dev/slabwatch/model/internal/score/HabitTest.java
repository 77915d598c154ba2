package dev.slabwatch.model.internal.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HabitTest {
    private static final int CELLS = 37;
    private final SplittableRandom random = new SplittableRandom(1);
    private final Habit habit = new Habit(CELLS);

    @Test
    void blocksMergeInPairsAndThenTheOldestIsDropped() {
        BlockMaxima maxima = new BlockMaxima(new BlockMaxima.Limits(4, 0, 16, 3), 2);
        for (int t = 1; t <= 64; t++) {
            maxima.observe(new float[] {t, t > 50 ? -t : Float.NaN}, 1);
            maxima.advance();
        }
        assertThat(maxima.blocks()).isEqualTo(3);
        assertThat(maxima.quantile(0)).containsExactly(32, -51);
        assertThat(maxima.quantile(1)).containsExactly(64, -51);
        assertThat(maxima.quantile(0.75)).containsExactly(56, -51);
        assertThat(maxima.quantile(maxima.shareOfLargest(2))[0]).isEqualTo(48);
        assertThat(Arrays.toString(maxima.summary(0.5, 2).secondLargest())).isEqualTo("[48.0, NaN]");
    }

    @Test
    void theReachOfGaussianErrorsIsTheirSigma() {
        learn(6000, t -> 2 * random.nextGaussian(), true);
        assertThat(IntStream.range(0, CELLS).mapToDouble(k -> z(2)[k]).average().orElseThrow())
                .isCloseTo(1, within(0.05));
    }

    @Test
    void aBurstThatKeepsComingIsOrdinaryInItsOwnDirectionOnly() {
        learn(6000, t -> random.nextGaussian() + (t % 200 == 0 ? 50 : 0), true);
        assertThat(z(50)[0]).isBetween(2f, 3.2f);
        assertThat(z(-50)[0]).isLessThan(-25);
    }

    @Test
    void oneIncidentOfAnyLengthOrSizeLeavesTheReachAlone() {
        learn(3000, t -> random.nextGaussian(), true);
        learn(10_000, t -> 1e12, false);
        learn(600, t -> random.nextGaussian(), true);
        assertThat(z(10)[0]).isCloseTo(10, within(2f));
    }

    @Test
    void aYoungCellIsJudgedByItsSigmaAndItsFloor() {
        assertThat(habit.standardise(row(6), row(2), row(10), row(0), 1)).containsOnly(3f);
        assertThat(habit.standardise(row(6), row(2), row(10), row(6), 0.5f)).containsOnly(2f);
        assertThat(habit.standardise(row(6), row(Float.NaN), row(0), row(3), 1)[CELLS - 1])
                .isNaN();
    }

    private void learn(int slabs, IntToDoubleFunction error, boolean ordinary) {
        for (int t = 0; t < slabs; t++) {
            float[] errors = new float[CELLS];
            for (int k = 0; k < CELLS; k++) {
                errors[k] = (float) error.applyAsDouble(t);
            }
            habit.learn(errors, ordinary);
        }
    }

    /** The σ is too small to matter, so only the reach counts. */
    private float[] z(float error) {
        return habit.standardise(row(error), row(0.01f), row(5000), row(0), 1);
    }

    private static float[] row(float value) {
        float[] row = new float[CELLS];
        Arrays.fill(row, value);
        return row;
    }
}

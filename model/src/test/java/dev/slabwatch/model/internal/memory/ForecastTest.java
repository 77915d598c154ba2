package dev.slabwatch.model.internal.memory;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.slabwatch.model.internal.algebra.Sigmas;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ForecastTest {
    private static final float[] ONE = {1};

    private final Forecast forecast = new Forecast(new Ledger(1));

    @BeforeEach
    void start() {
        forecast.start(ONE);
    }

    @Test
    void aSeriesStartsOnlyOnceAndNotBeforeItsNoiseIsKnown() {
        Forecast two = new Forecast(new Ledger(2));
        two.start(new float[] {3, NaN});
        two.start(new float[] {9, 5});

        assertThat(two.noise()).containsExactly(3, 5);
    }

    @Test
    void theFastMeanFollowsTheValueAndTheLevelFollowsTheFastMean() {
        learn(1, true);

        float fast = 1 / MemoryTuning.FAST_SLABS;
        assertThat(forecast.fast()[0]).isCloseTo(fast, within(1e-6f));
        assertThat(forecast.level()[0]).isCloseTo(fast / MemoryTuning.LEVEL_SLABS, within(1e-6f));
        assertThat(forecast.slow()[0]).isPositive().isLessThan(forecast.level()[0]);
    }

    @Test
    void aSpikeCountsAsAFewSigmas() {
        learn(1e6f, true);

        assertThat(forecast.fast()[0]).isCloseTo(Sigmas.CLIP / MemoryTuning.FAST_SLABS, within(1e-6f));
    }

    @Test
    void aStepOfASizeThatIsAHabitIsFollowedInFull() {
        forecast.learn(new float[] {40}, ONE, ONE, new float[] {50}, true);

        assertThat(forecast.fast()[0]).isCloseTo(40 / MemoryTuning.FAST_SLABS, within(1e-4f));
    }

    @Test
    void aSlabThatIsNotOrdinaryLeavesTheNoiseAndTheSlowMean() {
        learn(2, false);

        assertThat(forecast.level()[0]).isPositive();
        assertThat(forecast.noise()).containsExactly(1);
        assertThat(forecast.slow()).containsExactly(0);
    }

    @Test
    void theNoiseSettlesAtTheStandardDeviationOfTheFastMeansErrors() {
        SplittableRandom random = new SplittableRandom(1);
        for (int t = 0; t < 3000; t++) {
            float[] sigma = forecast.noise().clone();
            float error = 5 * (float) random.nextGaussian() - forecast.level()[0];
            forecast.learn(new float[] {error}, sigma, sigma, new float[1], true);
        }

        // A running mean at the rate r has r / (2 − r) of the variance of white noise.
        double rate = 1 / MemoryTuning.FAST_SLABS;
        assertThat((double) forecast.noise()[0]).isCloseTo(5 * Math.sqrt(2 / (2 - rate)), withinPercentage(12));
    }

    @Test
    void theLevelCatchesUpWithSteadyGrowth() {
        for (int t = 0; t < 3000; t++) {
            learn(0.25f * t, true);
        }

        assertThat(forecast.level()[0]).isCloseTo(0.25f * 3000, within(0.3f));
    }

    @Test
    void aSeriesThatStandsStillGoesOnGrowingOnlyIfItsSlopeIsClear() {
        forecast.accept(0, 10, 10, 2);
        learn(NaN, true);
        assertThat(forecast.level()).containsExactly(12);

        forecast.accept(0, 10, 10, MemoryTuning.LEAST_HELD_SLOPE / 2);
        learn(NaN, true);
        assertThat(forecast.level()).containsExactly(10);
    }

    @Test
    void eachMeanIsShiftedByTheMoveForItsOwnSpan() {
        forecast.shift(slabs -> new float[] {slabs});

        assertThat(forecast.fast()[0]).isCloseTo(MemoryTuning.FAST_SLABS, within(0.99f));
        assertThat(forecast.level()[0]).isCloseTo(MemoryTuning.LEVEL_SLABS, within(0.99f));
        assertThat(forecast.slow()[0]).isCloseTo(MemoryTuning.SLOW_SLABS, within(0.99f));
    }

    private void learn(float deviation, boolean ordinary) {
        forecast.learn(new float[] {deviation - forecast.level()[0]}, ONE, ONE, new float[1], ordinary);
    }
}

package dev.slabwatch.model.internal.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class ThresholdTest {
    private static final double RATE = 0.001;
    private static final SlabStatistics ONE = MadeScores.statistics(1);

    private final Threshold threshold = new Threshold(RATE);
    private final double ofNoise = threshold.of(ONE);

    @Test
    void aNewThresholdIsStudentsQuantileForItsShareOfTheRate() {
        // With 60 degrees of freedom, t exceeds these once in 1,000 and once in 10,000. A normal does at 3.09 and 3.72.
        assertThat(ofNoise).isCloseTo(3.232, within(0.1));
        assertThat(threshold.of(MadeScores.statistics(10))).isCloseTo(3.962, within(0.15));
    }

    @Test
    void aQuietStreamKeepsTheThresholdOfNoise() {
        learn(Statistic.OVERALL, 3000, t -> 1);

        assertThat(threshold.of(ONE)).isEqualTo(ofNoise);
    }

    @Test
    void aScoreThatKeepsComingBecomesOrdinary() {
        learn(Statistic.OVERALL, 3000, t -> t % 50 == 0 ? 5 : 1);

        assertThat(threshold.of(ONE)).isGreaterThanOrEqualTo(5);
        assertThat(threshold.discount(ONE)).isEqualTo(1);
    }

    @Test
    void oneIncidentRaisesNothingHoweverLongItIs() {
        learn(Statistic.OVERALL, 3000, t -> t >= 1500 && t < 2500 ? 50 : 1);

        assertThat(threshold.of(ONE)).isEqualTo(ofNoise);
    }

    @Test
    void noHabitExcusesAGrossScore() {
        learn(Statistic.OVERALL, 3000, t -> t % 50 == 0 ? 1000 : 1);

        assertThat(threshold.of(ONE)).isBetween(ScoreTuning.HIGHEST_THRESHOLD, 3 * ScoreTuning.HIGHEST_THRESHOLD);
    }

    @Test
    void localScoresThatOftenRunHighAreDiscountedAndLeaveTheThresholdLow() {
        learn(Statistic.CELL_UP, 3000, t -> t % 50 == 0 ? 10 / threshold.discount(ONE) : 0);

        assertThat(threshold.discount(ONE)).isEqualTo(ONE.mostDiscount());
        assertThat(threshold.of(ONE)).isLessThan(ofNoise);
    }

    @Test
    void aToleratedScoreIsOrdinaryForAsLongAsItLasts() {
        threshold.tolerate(20);
        learn(Statistic.OVERALL, 10, t -> 20);
        assertThat(threshold.of(ONE)).isCloseTo(20 * ScoreTuning.TOLERANCE_MARGIN, within(1e-9));

        learn(Statistic.OVERALL, 10 * (int) ScoreTuning.TOLERANCE_SLABS, t -> 1);
        assertThat(threshold.of(ONE)).isEqualTo(ofNoise);
    }

    private void learn(Statistic statistic, int slabs, IntToDoubleFunction score) {
        for (int t = 0; t < slabs; t++) {
            threshold.learn(MadeScores.of(statistic, score.applyAsDouble(t), threshold.of(ONE), 1));
        }
    }
}

package dev.slabwatch.model.internal.score;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.slabwatch.model.internal.algebra.Tails;
import java.util.List;
import org.junit.jupiter.api.Test;

class CalibrationTest {
    /** The mean of ten z² exceeds these with the chances 0.5, 0.1587 and 0.00135, as a normal does 0, 1 and 3. */
    private static final double MEDIAN = 0.9342;

    private static final double ONE_SIGMA = 1.4326;
    private static final double THREE_SIGMAS = 2.8785;

    private final Calibration calibration = new Calibration();

    @Test
    void aStatisticScoresNothingUntilItsHistoryIsSummarised() {
        calibration.add(slab(Statistic.SLAB, 1));

        assertThat(score(Statistic.SLAB, 1000)).isZero();
    }

    @Test
    void theScoreOfNoiseIsTheNormalZThatIsAsRare() {
        learnNoise(Statistic.SLAB, 1);

        assertThat(score(Statistic.SLAB, THREE_SIGMAS)).isCloseTo(3, within(0.25));
        assertThat(score(Statistic.SLAB, MEDIAN / 2)).isZero();
    }

    @Test
    void aStreamThatRunsHighIsScoredAgainstItsOwnHistory() {
        learnNoise(Statistic.SLAB, 50);

        assertThat(score(Statistic.SLAB, 50 * THREE_SIGMAS)).isCloseTo(3, within(0.25));
    }

    @Test
    void aStreamThatHasBeenStillDoesNotMakeOrdinaryNoiseAlarming() {
        learnNoise(Statistic.SLAB, 0);

        assertThat(score(Statistic.SLAB, MEDIAN)).isLessThan(2);
    }

    @Test
    void aBroadStatisticThatIsOneSpreadUpScoresItsWeight() {
        learnNoise(Statistic.OVERALL, 1);

        assertThat(score(Statistic.OVERALL, ONE_SIGMA)).isCloseTo(ScoreTuning.BROAD_WEIGHT, withinPercentage(20));
    }

    @Test
    void theWeightIsThatOfIralsRelativeToATypicalSlabAndAtMostOne() {
        learnErrors(4);

        assertThat(weight(400, 1)).isCloseTo(0.1, within(0.001));
        assertThat(weight(400, 0)).isCloseTo(0.01, within(0.001));
        assertThat(weight(400, 2)).isEqualTo(1);
        assertThat(weight(1, 1)).isEqualTo(1);
    }

    @Test
    void heldCellsCountTowardsTheWeight() {
        learnErrors(4);

        // The held cell adds 2,000² / 10,000 = 400 to the mean z².
        SlabStatistics others = new SlabStatistics(List.of(), 0, 10_000, 1);
        assertThat(calibration.weight(others, new float[] {2000, NaN, 1e9f}, new int[] {0, 1}, 1))
                .isCloseTo(0.1, within(0.001));
    }

    private double score(Statistic statistic, double size) {
        return calibration.score(MadeScores.measurement(statistic, size));
    }

    private double weight(double error, double p) {
        return calibration.weight(new SlabStatistics(List.of(), error, 10_000, 1), new float[0], new int[0], p);
    }

    private void learnErrors(double error) {
        calibration.add(new SlabStatistics(List.of(), error, 10_000, 1));
        calibration.summarise();
    }

    /** Fills the history with this multiple of evenly spaced quantiles of the mean of ten z². */
    private void learnNoise(Statistic statistic, double factor) {
        for (int t = 0; t < ScoreTuning.HISTORY_SAMPLE; t++) {
            double chance = (t + 0.5) / ScoreTuning.HISTORY_SAMPLE;
            calibration.add(slab(
                    statistic, factor * Tails.invert(mean -> Tails.chiSquared(10 * mean, 10), chance, 1000)));
        }
        calibration.summarise();
    }

    private static SlabStatistics slab(Statistic statistic, double size) {
        return new SlabStatistics(List.of(MadeScores.measurement(statistic, size)), size, 10, 1);
    }
}

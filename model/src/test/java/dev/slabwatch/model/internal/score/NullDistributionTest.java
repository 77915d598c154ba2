package dev.slabwatch.model.internal.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The quantiles here were worked out with SciPy, as {@code chi2.isf(beta.ppf(norm.sf(z), order, count - order + 1) /
 * share)}.
 */
class NullDistributionTest {
    @ParameterizedTest
    @CsvSource({
        "1,1,1,1,1,0.454936,10.273,26.3376",
        "900,1,1,1,0.5,10.0305,21.8154,38.2047",
        "30,3,30,1,1,1.3642,1.73947,2.09386",
        "30,1,12,0.5,1,0.984521,1.71749,2.58508",
        "1,1,1080,1,1,0.999383,1.13405,1.23017"
    })
    void aKnownQuantileScoresItsNormalZ(
            long count,
            int order,
            double freedom,
            double mean,
            double share,
            double median,
            double atThree,
            double atFive) {
        NullDistribution distribution = new NullDistribution(count, order, freedom, mean, share);
        assertThat(distribution.table().median()).isCloseTo(NullDistribution.log(median), within(1e-4));
        assertThat(score(distribution, atThree)).isCloseTo(3, within(0.01));
        assertThat(score(distribution, atFive)).isCloseTo(5, within(0.01));
    }

    @Test
    void theLargestSquareOfSimulatedNoisePassesAScoreOfTwoAsOftenAsANormalDoes() {
        NullDistribution distribution = new NullDistribution(20, 1, 1, 1, 1);
        SplittableRandom random = new SplittableRandom(1);
        long above = IntStream.range(0, 40_000)
                .mapToDouble(trial -> DoubleStream.generate(random::nextGaussian)
                        .limit(20)
                        .map(z -> z * z)
                        .max()
                        .orElseThrow())
                .filter(largest -> score(distribution, largest) > 2)
                .count();
        assertThat(above / 40_000.0).isCloseTo(0.02275, withinPercentage(10));
    }

    @Test
    void theScoreKeepsRisingBeyondTheTable() {
        NullDistribution distribution = new NullDistribution(1, 1, 1, 1, 1);
        assertThat(DoubleStream.of(40, 100, 1e4, 1e12)
                        .map(size -> score(distribution, size))
                        .boxed()
                        .toList())
                .isSorted()
                .doesNotHaveDuplicates();
    }

    private static double score(NullDistribution distribution, double size) {
        NullDistribution.Table table = distribution.table();
        return table.score((NullDistribution.log(size) - table.median()) / table.spread());
    }
}

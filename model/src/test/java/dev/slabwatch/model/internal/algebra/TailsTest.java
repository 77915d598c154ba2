package dev.slabwatch.model.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TailsTest {
    @Test
    void theNormalTailAgreesWithCommonsStatistics() {
        for (double z = 0; z < 8; z += 0.1) {
            assertThat(Tails.normal(z))
                    .isCloseTo(NormalDistribution.of(0, 1).survivalProbability(z), withinPercentage(1e-4));
        }
    }

    /**
     * From 60 degrees of freedom the tail is an approximation, so the error is measured where it matters, as a normal
     * z.
     */
    @ParameterizedTest
    @CsvSource({"0.4,1e-5", "1,1e-5", "12,1e-5", "59,1e-5", "60,0.03", "1080,0.003", "276480,1e-4"})
    void theChiSquaredTailAgreesWithCommonsStatistics(double freedom, double tolerance) {
        NormalDistribution normal = NormalDistribution.of(0, 1);
        for (double z = -2; z <= 5; z += 0.5) {
            double x = ChiSquaredDistribution.of(freedom).inverseSurvivalProbability(normal.survivalProbability(z));
            assertThat(normal.inverseSurvivalProbability(Tails.chiSquared(x, freedom)))
                    .isCloseTo(z, within(tolerance));
        }
    }

    @ParameterizedTest
    @CsvSource({"1,1,0.3", "1,900,1e-12", "2,30,0.001", "3,30,0.2", "3,50000,1e-7"})
    void theBinomialTailAgreesWithCommonsStatistics(int least, int count, double p) {
        assertThat(Tails.atLeast(least, count, p))
                .isCloseTo(BinomialDistribution.of(count, p).survivalProbability(least - 1), withinPercentage(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"0.5,0", "0.025,1.959964", "0.001,3.090232", "1e-9,5.997807"})
    void normalTailsAndQuantilesMatchTheTables(double probability, double z) {
        assertThat(Tails.normalQuantile(probability)).isCloseTo(z, within(1e-5));
        assertThat(Tails.normal(z)).isCloseTo(probability, withinPercentage(0.001));
    }

    @ParameterizedTest
    @CsvSource({"10,10,0", "0,2,-2", "8,2,3.190722"})
    void theDevianceResidualFollowsItsFormula(double count, double mean, double residual) {
        assertThat(Tails.deviance(count, mean)).isCloseTo(residual, within(1e-5));
    }
}

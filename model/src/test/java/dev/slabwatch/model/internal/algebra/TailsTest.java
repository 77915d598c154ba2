package dev.slabwatch.model.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values are from standard tables. */
class TailsTest {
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

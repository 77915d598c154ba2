package dev.slabwatch.model.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StretchTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void steadyGrowthGivesItsSlopeAndEndsAtItsLastValue() {
        Stretch stretch = of(32, t -> 5 + 2.0 * t);

        assertThat(stretch.slope()).isEqualTo(2);
        assertThat(stretch.latest()).isEqualTo(67);
        assertThat(stretch.usual()).isEqualTo(67);
        assertThat(stretch.noise()).isZero();
    }

    @Test
    void noiseAroundALevelHasNoSlopeAndGivesAboutItsStandardDeviation() {
        Stretch stretch = of(1000, t -> 40 + 3 * random.nextGaussian());

        assertThat(stretch.slope()).isZero();
        assertThat(stretch.usual()).isCloseTo(40, within(0.5));
        assertThat(stretch.noise()).isCloseTo(3, withinPercentage(15));
    }

    @Test
    void aLateStepIsTheLatestDeviationButNeitherTheUsualOneNorGrowth() {
        Stretch stretch = of(32, t -> t < 28 ? 1 : 9);

        assertThat(stretch.latest()).isEqualTo(9);
        assertThat(stretch.usual()).isEqualTo(1);
        assertThat(stretch.slope()).isZero();
    }

    @Test
    void aWildLastValueAndGapsChangeNothing() {
        Stretch stretch = of(32, t -> t == 31 ? 1000 : t % 7 == 0 ? Double.NaN : 4);

        assertThat(stretch.latest()).isEqualTo(4);
        assertThat(stretch.noise()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 32})
    void aStretchWithNoValuesGivesZeros(int slabs) {
        Stretch stretch = of(slabs, t -> Double.NaN);

        assertThat(List.of(stretch.latest(), stretch.usual(), stretch.slope(), stretch.noise()))
                .containsOnly(0.0);
    }

    private static Stretch of(int slabs, IntToDoubleFunction deviation) {
        return new Stretch(IntStream.range(0, slabs).mapToDouble(deviation).toArray());
    }
}

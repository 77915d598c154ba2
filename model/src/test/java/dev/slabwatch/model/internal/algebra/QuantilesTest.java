package dev.slabwatch.model.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class QuantilesTest {
    @Property(seed = "1", tries = 300)
    void agreesWithSortingDespiteTiesAndNaN(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 200) int count,
            @ForAll @IntRange(min = 1, max = 50) int distinct,
            @ForAll @DoubleRange(max = 1) double share) {
        double[] values = new SplittableRandom(seed)
                .ints(count, 0, distinct)
                .asDoubleStream()
                .map(x -> x - 7.5)
                .toArray();
        for (int n = 3; n < count; n += 5) {
            values[n] = Double.NaN;
        }
        double[] before = values.clone();
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        double position = share * (sorted.length - 1);
        double below = sorted[(int) Math.floor(position)];
        double above = sorted[(int) Math.ceil(position)];
        assertThat(Quantiles.of(values, share)).isCloseTo(below + (position % 1) * (above - below), within(1e-9));
        assertThat(values).isEqualTo(before);
    }

    @Test
    void theQuantileOfNothingIsNaN() {
        assertThat(Quantiles.median(new double[0])).isNaN();
        assertThat(Quantiles.median(new double[] {Double.NaN})).isNaN();
    }

    @Test
    void noiseIsTheDeviationOfGaussianResidualsWhateverAFewWildOnesDo() {
        float[][] residuals = Matrices.floatColumns(Matrices.gaussian(500, 40, new SplittableRandom(1)));
        Arrays.fill(residuals[3], 0, 200, 1e20f);
        Arrays.fill(residuals[4], Float.NaN);
        assertThat(Quantiles.noise(residuals, 4096)).isCloseTo(1, within(0.06));
    }
}

package dev.slabwatch.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.settings.SettingException;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PriorsTest {
    private static final PlantedTensor NOISY =
            PlantedTensor.of(Math::abs, 1, 3, 30, 25, 20).withNoise(0.3).withOutlyingSlabs(4, 3);

    @Test
    void boundsHoldOnTheirOwnModesOnly() {
        Fit fit = fit("non-negative=time", "lower-bound=rows:0.2", "upper-bound=rows:0.6");
        assertThat(values(fit, 0).min().orElseThrow()).isZero();
        assertThat(values(fit, 1).min().orElseThrow()).isEqualTo(0.2);
        assertThat(values(fit, 1).max().orElseThrow()).isEqualTo(0.6);
        assertThat(values(fit, 2).max().orElseThrow()).isGreaterThan(0.6);
    }

    @Test
    void ridgeShrinksTheFit() {
        assertThat(size(fit("ridge=0.05"))).isPositive().isLessThan(0.95 * size(fit("ridge=0.0001")));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void smoothnessIronsOutItsMode(int mode) {
        // The bounds keep the other modes from taking over the scale, which would make the penalty vanish.
        assertThat(roughness(fit("lower-bound=-2", "upper-bound=2", "smooth=" + mode + ":50"), mode))
                .isLessThan(0.01 * roughness(fit("ridge=0.001"), mode));
    }

    @Test
    void sparsityMakesExactZeros() {
        assertThat(values(fit("ridge=0.001"), 1).filter(x -> x == 0).count()).isZero();
        assertThat(values(fit("ridge=0.001", "sparse=rows:0.1"), 1)
                        .filter(x -> x == 0)
                        .count())
                .isBetween(5L, 70L);
    }

    @Test
    void theObjectiveNeverRisesUnderEveryPriorAtOnce() {
        Fit fit = fit("non-negative=all", "upper-bound=2:1", "ridge=0.001", "smooth=0.01", "sparse=0.01");
        assertThat(fit.sweeps()).isGreaterThan(5);
        assertThat(IntStream.range(1, fit.sweeps())
                        .mapToDouble(
                                n -> fit.objective().get(n) / fit.objective().get(n - 1))
                        .max()
                        .orElseThrow())
                .isLessThan(1 + 1e-6);
    }

    @Test
    void aPriorThatTheMethodCannotHonourIsRefusedByName() {
        assertThatThrownBy(() -> fit("method=rtcur", "smooth=1"))
                .isInstanceOf(SettingException.class)
                .hasMessage("setting \"smooth\" needs method als or irals, not rtcur");
        assertThatThrownBy(() -> fit("ridge=diagonal:1")).hasMessageContaining("a mode is time, rows");
    }

    private static Fit fit(String... settings) {
        return Solvers.of(Feed.settings(settings)).fit(NOISY.data(), 3, Effort.of(150));
    }

    private static DoubleStream values(Fit fit, int mode) {
        return Arrays.stream(fit.model().factors().get(mode)).flatMapToDouble(Arrays::stream);
    }

    private static double size(Fit fit) {
        return Arrays.stream(fit.model().slabs(NOISY.data().grid()))
                .flatMapToDouble(slab -> IntStream.range(0, slab.length).mapToDouble(k -> Math.abs(slab[k])))
                .sum();
    }

    private static double roughness(Fit fit, int mode) {
        double[][] factor = fit.model().factors().get(mode);
        return IntStream.range(0, 3 * (factor.length - 2))
                        .mapToDouble(n -> Math.pow(
                                factor[n / 3][n % 3] - 2 * factor[n / 3 + 1][n % 3] + factor[n / 3 + 2][n % 3], 2))
                        .sum()
                / values(fit, mode).map(x -> x * x).sum();
    }
}

package dev.slabwatch.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.fit.TuckerModel;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.SmallTensor;
import dev.slabwatch.model.settings.SolverSettings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(strings = {"fixed-fiber", "fixed-chidori", "resampled-fiber", "resampled-chidori"})
class RtcurTest {
    private static final int RANK = 3;
    private static final PlantedTensor CUBE = PlantedTensor.of(1, RANK, 60, 50, 40);

    private final Solver solver;

    RtcurTest(String variant) {
        solver = Solvers.of(SolverSettings.defaults().with("method", "rtcur").with("rtcur-variant", variant));
    }

    @Test
    void separatesSparseOutliers() {
        assertThat(CUBE.error(fit(CUBE.withOutliers(0.05, 10)))).isLessThan(0.01);
    }

    @Test
    void stopsAtTheNoiseLevelWithOnlyTheOutliersFarFromTheFit() {
        double noise = 0.05;
        PlantedTensor planted = CUBE.withNoise(noise).withOutliers(0.02, 10);
        Fit fit = fit(planted);
        float[][] fitted = fit.model().slabs(planted.data().grid());
        int misjudged = 0;
        for (int t = 0; t < fitted.length; t++) {
            for (int k = 0; k < fitted[t].length; k++) {
                float value = planted.data().slabs()[t][k];
                boolean outlier = Math.abs(value - planted.truth()[t][k]) > 1;
                misjudged += outlier == (Math.abs(value - fitted[t][k]) > 5 * noise) ? 0 : 1;
            }
        }
        assertThat(fit.converged()).isTrue();
        assertThat(fit.sweeps())
                .as("fewer sweeps than on exact data")
                .isLessThan(fit(CUBE.withOutliers(0.02, 10)).sweeps());
        assertThat(planted.error(fit)).isLessThan(noise);
        assertThat(misjudged / (60.0 * 50 * 40)).isLessThan(0.005);
    }

    @Test
    void theHosvdIsTheSameTensorWithOrthonormalFactorsAndAnOrderedCore() {
        Fit fit = fit(CUBE.withNoise(0.05));
        TuckerModel hosvd = ((TuckerModel) fit.model()).hosvd();
        PlantedTensor fitted = new PlantedTensor(fit.model().slabs(CUBE.data().grid()), CUBE.data());
        assertThat(fitted.error(new Fit(hosvd, List.of(), true))).isLessThan(1e-5);
        for (int mode = 0; mode < 3; mode++) {
            double[][] gram = Matrices.gram(hosvd.factors().get(mode));
            double[][] slices = new SmallTensor(hosvd.ranks(), hosvd.core()).gram(mode);
            for (int r = 0; r < RANK; r++) {
                assertThat(gram[r][r]).isCloseTo(1, within(1e-9));
                for (int s = 0; s < r; s++) {
                    assertThat(gram[r][s]).isCloseTo(0, within(1e-9));
                    assertThat(slices[r][s] / slices[0][0]).isCloseTo(0, within(1e-9));
                    assertThat(slices[r][r]).isLessThan(slices[s][s]);
                }
            }
        }
    }

    @Test
    void theHosvdOfARankDeficientFitIsStillTheSameTensor() {
        PlantedTensor planted = PlantedTensor.of(2, 1, 30, 20, 10);
        TuckerModel hosvd = ((TuckerModel) fit(planted).model()).hosvd();
        assertThat(planted.error(new Fit(hosvd, List.of(), true))).isLessThan(1e-3);
    }

    @Test
    void refusesASparseGridAndNamesAMethodThatTakesIt() {
        Tensor sparse = new Tensor(Grid.listed(Shape.of(900, 900), new long[] {5, 77}), new float[10][2]);
        assertThatThrownBy(() -> solver.fit(sparse, RANK, Effort.THOROUGH))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("use irals");
    }

    private Fit fit(PlantedTensor planted) {
        return solver.fit(planted.data(), RANK, Effort.THOROUGH);
    }
}

package dev.slabwatch.model.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * With one basis vector of ones and a σ of 1, the loading of n cells is their sum over n + 1, the 1 being the prior's.
 */
class RobustRegressionTest {
    private final float[] predicted = new float[10];

    @Test
    void theLoadingIsThePosteriorMeanAndEachCellIsPredictedFromTheOthers() {
        double[] loadings = level(filled(1)).project(new float[] {2, 2, 2, 2, 2, 2, 2, 2, 2, 4}, 10, predicted);
        assertThat(loadings[0]).isCloseTo(22.0 / 11, within(1e-5));
        assertThat(predicted[0]).isCloseTo(20f / 10, within(1e-5f));
        assertThat(predicted[9]).isCloseTo(18f / 10, within(1e-5f));
    }

    @Test
    void cellsAreWeightedByTheirPrecision() {
        float[] sigma = filled(1);
        sigma[9] = 0.5f;
        assertThat(level(sigma).project(new float[] {2, 2, 2, 2, 2, 2, 2, 2, 2, 3}, 1, predicted)[0])
                .isCloseTo((18.0 + 4 * 3) / (9 + 4 + 1), within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(floats = {20, -500, 1e12f})
    void anOutlierOfAnySizeLeavesTheOthersPredictedAsWithoutIt(float outlier) {
        float[] slab = filled(2);
        slab[3] = outlier;
        assertThat(level(filled(1)).project(slab, 10, predicted)[0]).isCloseTo(18.0 / 10, within(0.01));
        assertThat(predicted[3]).isCloseTo(1.8f, within(0.01f));
    }

    /** One gap in twenty cells and ten gaps are handled by different formulas. */
    @ParameterizedTest
    @ValueSource(ints = {1, 10})
    void missingCellsTakeNoPartAndArePredicted(int missing) {
        float[] ones = new float[20];
        Arrays.fill(ones, 1);
        float[] slab = ones.clone();
        Arrays.fill(slab, 0, missing, Float.NaN);
        float[] all = new float[20];
        double expected = (20.0 - missing) / (21 - missing);
        assertThat(new RobustRegression(new float[][] {ones}, ones, ones).project(slab, 10, all)[0])
                .isCloseTo(expected, within(1e-5));
        assertThat((double) all[0]).isCloseTo(expected, within(1e-5));
    }

    @Test
    void twoOrthogonalVectorsGetTheirOwnLoadingsInBlocksToo() {
        float[][] basis = {filled(1), {1, -1, 1, -1, 1, -1, 1, -1, 1, -1}};
        float[] slab = {3, 1, 3, 1, 3, 1, 3, 1, 3, 1};
        RobustRegression regression = new RobustRegression(basis, filled(10), filled(1));
        assertThat(regression.project(slab, 1, predicted))
                .containsExactly(new double[] {20.0 / 11, 10.0 / 11}, within(1e-5));
        List<float[]> inBlocks = new ArrayList<>();
        regression.predictInBlocks(Collections.nCopies(13, slab), (row, result) -> inBlocks.add(result.clone()));
        assertThat(inBlocks)
                .hasSize(13)
                .allSatisfy(result -> assertThat(result).containsExactly(predicted, within(1e-5f)));
    }

    private static RobustRegression level(float[] sigma) {
        return new RobustRegression(new float[][] {filled(1)}, filled(10), sigma);
    }

    private static float[] filled(float value) {
        float[] row = new float[10];
        Arrays.fill(row, value);
        return row;
    }
}

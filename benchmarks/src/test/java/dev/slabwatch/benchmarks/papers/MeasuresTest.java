package dev.slabwatch.benchmarks.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.TuckerModel;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class MeasuresTest {
    private static final double[][] AXES = {{1, 0}, {0, 1}};

    @Test
    void matchingFindsTheBestWholeChoiceWhereAGreedyOneWouldNot() {
        assertThat(Matching.best(new double[][] {{9, 8, 0}, {8, 0, 0}, {0, 0, 1}}))
                .containsExactly(1, 0, 2);
    }

    @Test
    void theSquaredErrorIgnoresOrderSignAndScaleButNotDirection() {
        assertThat(Matching.squaredError(AXES, new double[][] {{0, -3}, {2, 0}}))
                .isZero();
        assertThat(Matching.squaredError(AXES, new double[][] {{3, 0}, {4, 1}})).isCloseTo(0.4, within(1e-12));
    }

    @Test
    void theFactorMatchCountsAComponentOfTwiceTheSizeAsHalf() {
        CpModel found = new CpModel(List.of(AXES, new double[][] {{2, 0}, {0, 1}}));
        assertThat(Matching.score(new CpModel(List.of(AXES, AXES)), found)).isCloseTo(0.75, within(1e-12));
    }

    @Test
    void theErrorFromTheCoresIsThatOfTheWholeTensors() {
        SplittableRandom random = new SplittableRandom(1);
        TuckerModel truth = new TuckerModel(
                random.doubles(8).toArray(),
                Planted.cube(6, 2, random::nextGaussian).factors());
        TuckerModel found = new TuckerModel(
                random.doubles(8).toArray(),
                Planted.cube(6, 2, random::nextGaussian).factors());
        assertThat(SparseOutliers.relativeError(truth, found))
                .isCloseTo(Planted.relativeError(truth, found), within(1e-5));
    }
}

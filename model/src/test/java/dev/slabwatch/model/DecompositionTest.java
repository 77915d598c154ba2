package dev.slabwatch.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Tensor;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecompositionTest {
    @ParameterizedTest
    @ValueSource(strings = {"als", "irals", "rtcur", "cpal1", "are", "cpapr"})
    void everyMethodWeighsDownABadSlabAndFlagsABadCell(String method) {
        Feed counts = Feed.poisson(1, 40, 40, 20, 15).spike(20, 90, 3, 4);
        counts.set(7, 8, (t, k) -> counts.count(counts.random.nextDouble(80)));
        Decomposition found = Decomposition.of(tensor(counts), Feed.settings("method=" + method), 1, Effort.THOROUGH);
        assertThat(found.weights()[7])
                .isLessThan(0.3)
                .isEqualTo(Arrays.stream(found.weights()).min().orElseThrow());
        assertThat(found.weights()[8]).isGreaterThan(0.7);
        float[] z = found.z(20);
        assertThat(IntStream.range(0, z.length).filter(k -> Math.abs(z[k]) > found.threshold()))
                .containsExactly(49);
    }

    @ParameterizedTest
    @ValueSource(strings = {"als", "irals", "rtcur", "cpal1", "are", "cpapr"})
    void theChosenRankIsThePlantedOneUnderNoiseAndOutliers(String method) {
        for (int seed = 0; seed < 2; seed++) {
            boolean positive = method.equals("cpapr") || seed == 1;
            Tensor data = PlantedTensor.of(x -> positive ? Math.abs(x) : x, seed, 3, 40, 25, 20)
                    .withNoise(0.05)
                    .withOutliers(0.03, 10)
                    .withOutlyingSlabs(3, 2)
                    .withCells(x -> positive ? Math.abs(x) : x)
                    .data();
            RankChoice choice =
                    RankChoice.of(data, Solvers.of(Feed.settings("method=" + method)), Effort.THOROUGH, trial -> {});
            assertThat(choice.rank()).as("%s", choice).isEqualTo(3);
            assertThat(choice.trials()).hasSize(5);
        }
    }

    @Test
    void thePoissonFitRefusesNegativeValuesAndNamesAMethodThatTakesThem() {
        Tensor data = PlantedTensor.of(1, 2, 5, 4, 3).data();
        assertThatThrownBy(() -> Decomposition.of(data, Feed.settings("method=cpapr"), 2, Effort.THOROUGH))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("irals");
    }

    private static Tensor tensor(Feed feed) {
        float[][] slabs = new float[feed.values.length][feed.values[0].length];
        for (int t = 0; t < slabs.length; t++) {
            for (int k = 0; k < slabs[t].length; k++) {
                slabs[t][k] = (float) feed.values[t][k];
            }
        }
        return Tensor.of(feed.shape, slabs);
    }
}

package dev.slabwatch.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every method must do. A method joins by adding its settings to the list. */
@ParameterizedClass
@ValueSource(
        strings = {
            "method=irals",
            "method=rtcur rtcur-variant=fixed-fiber",
            "method=rtcur rtcur-variant=fixed-chidori",
            "method=rtcur rtcur-variant=resampled-fiber",
            "method=rtcur rtcur-variant=resampled-chidori",
        })
class SolverContractTest {
    private static final int RANK = 3;
    private static final double EXACT = 1e-3;
    private static final PlantedTensor CUBE = PlantedTensor.of(1, RANK, 60, 40, 30);

    private final Solver solver;

    SolverContractTest(String assignments) {
        Settings settings = SolverSettings.defaults();
        for (String assignment : assignments.split(" ", -1)) {
            String[] parts = assignment.split("=", 2);
            settings = settings.with(parts[0], parts[1]);
        }
        solver = Solvers.of(settings);
    }

    @ParameterizedTest
    @ValueSource(strings = {"80 70", "60 40 30", "24 18 16 14"})
    void recoversALowRankTensorOfAnyOrder(String lengths) {
        for (int seed = 0; seed < 3; seed++) {
            PlantedTensor planted = PlantedTensor.of(
                    seed,
                    RANK,
                    Arrays.stream(lengths.split(" "))
                            .mapToInt(Integer::parseInt)
                            .toArray());
            Fit fit = fit(planted);
            assertThat(planted.error(fit)).as("seed %d", seed).isLessThan(EXACT);
            assertThat(fit.converged()).isTrue();
        }
    }

    @Test
    void fitsZerosWithZeros() {
        assertThat(fit(CUBE.times(0)).model().slabs(CUBE.data().grid())).isDeepEqualTo(new float[60][40 * 30]);
    }

    @Test
    void aRankAboveTheDatasIsHarmless() {
        for (int seed = 0; seed < 3; seed++) {
            PlantedTensor planted = PlantedTensor.of(seed, 1, 60, 40, 30);
            assertThat(planted.error(solver.fit(planted.data(), 5, Effort.THOROUGH)))
                    .as("seed %d", seed)
                    .isLessThan(EXACT);
        }
    }

    @Test
    void aRankAboveAnAxissLengthIsHarmless() {
        PlantedTensor planted = PlantedTensor.of(3, 2, 40, 30, 2);
        assertThat(planted.error(solver.fit(planted.data(), 4, Effort.THOROUGH)))
                .isLessThan(EXACT);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 1e9})
    void theDatasUnitsDoNotMatter(double scale) {
        PlantedTensor scaled = CUBE.times(scale);
        assertThat(scaled.error(fit(scaled))).isLessThan(EXACT);
    }

    @Test
    void fillsInMissingCells() {
        assertThat(CUBE.error(fit(CUBE.withMissing(0.1)))).isLessThan(10 * EXACT);
    }

    @Test
    void leavesTheDataAsItWas() {
        Tensor data = CUBE.withMissing(0.1).data();
        Fit first = solver.fit(data, RANK, Effort.of(3));
        solver.refit(data, RANK, first.model(), Effort.of(3));
        assertThat(Arrays.deepEquals(data.slabs(), CUBE.withMissing(0.1).data().slabs()))
                .isTrue();
    }

    @Test
    void theSameCallGivesTheSameBitsOnOneCoreOrAll() {
        Tensor data = PlantedTensor.of(4, RANK, 70, 50, 45)
                .withNoise(0.1)
                .withMissing(0.02)
                .data();
        Fit first = solver.fit(data, RANK, Effort.of(6));
        for (boolean parallel : List.of(false, true)) {
            Fit again = solver.fit(data, RANK, Effort.of(6).withParallel(parallel));
            assertThat(again.objective()).isEqualTo(first.objective());
            assertThat(again.model().slabs(data.grid()))
                    .isDeepEqualTo(first.model().slabs(data.grid()));
        }
    }

    @Test
    void saysWhenItRanOutOfSweepsAndReportsEach() {
        List<Double> heard = new ArrayList<>();
        Fit fit = solver.fit(
                CUBE.withNoise(0.1).data(), RANK, Effort.of(2).withProgress((sweep, value) -> heard.add(value)));
        assertThat(fit.converged()).isFalse();
        assertThat(heard).hasSize(2).isEqualTo(fit.objective());
    }

    @Test
    void refusesARankUnderOne() {
        assertThatThrownBy(() -> solver.fit(CUBE.data(), 0, Effort.THOROUGH))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("the rank is 0");
    }

    @Test
    void onASlidWindowAWarmStartReachesTheColdErrorInAThirdOfTheSweeps() {
        int coldSweeps = 0;
        int warmSweeps = 0;
        for (int seed = 0; seed < 4; seed++) {
            PlantedTensor stream =
                    PlantedTensor.of(seed, RANK, 72, 40, 30).withNoise(0.02).withOutliers(0.02, 10);
            LowRank previous = fit(stream.window(0, 64)).model();
            PlantedTensor slid = stream.window(8, 72);
            double goal = 1.1 * slid.error(fit(slid));
            assertThat(goal).isLessThan(0.15);
            coldSweeps += sweepsToReach(goal, slid, effort -> solver.fit(slid.data(), RANK, effort));
            warmSweeps += sweepsToReach(goal, slid, effort -> solver.refit(slid.data(), RANK, previous, effort));
        }
        assertThat(3 * warmSweeps)
                .as("%d warm sweeps against %d cold", warmSweeps, coldSweeps)
                .isLessThanOrEqualTo(coldSweeps);
    }

    @Test
    void aWarmStartTakesAModelOfAnotherRankShapeOrOrder() {
        List<LowRank> earlier = List.of(
                solver.fit(CUBE.data(), RANK - 1, Effort.of(30)).model(),
                solver.fit(CUBE.data(), RANK + 1, Effort.of(30)).model(),
                fit(PlantedTensor.of(5, RANK, 20, 35, 30)).model(),
                fit(PlantedTensor.of(5, RANK, 20, 35)).model(),
                fit(CUBE.times(0)).model());
        assertThat(earlier.stream()
                        .map(previous -> CUBE.error(solver.refit(CUBE.data(), RANK, previous, Effort.THOROUGH))))
                .allMatch(error -> error < EXACT);
    }

    private Fit fit(PlantedTensor planted) {
        return solver.fit(planted.data(), RANK, Effort.THOROUGH);
    }

    private static int sweepsToReach(double goal, PlantedTensor planted, Function<Effort, Fit> fitting) {
        return IntStream.rangeClosed(1, 100)
                .filter(sweeps -> planted.error(fitting.apply(Effort.of(sweeps))) <= goal)
                .findFirst()
                .orElseThrow(() -> new AssertionError("the error never fell to " + goal));
    }
}

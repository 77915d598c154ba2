package dev.slabwatch.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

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
            "method=als",
            "method=irals",
            "method=irals irals-start=als",
            "method=irals irals-start=subspace",
            "method=irals non-negative=all",
            "method=cpal1",
            "method=are",
            "method=are are-score=trimmed",
            "method=are are-score=gaussian are-tabulated=true",
            "method=are are-score=laplace",
            "method=are are-score=cauchy are-tabulated=true",
            "method=cpapr",
            "method=rtcur rtcur-variant=fixed-fiber",
            "method=rtcur rtcur-variant=fixed-chidori",
            "method=rtcur rtcur-variant=resampled-fiber",
            "method=rtcur rtcur-variant=resampled-chidori",
        })
class SolverContractTest {
    private static final int RANK = 3;
    private static final double EXACT = 1e-3;

    private final Solver solver;
    private final boolean nonNegative;
    private final boolean descends;
    private final boolean weighsCells;
    private final boolean startsFitted;
    private final PlantedTensor cube;

    SolverContractTest(String assignments) {
        Settings settings = SolverSettings.defaults();
        for (String assignment : assignments.split(" ", -1)) {
            String[] parts = assignment.split("=", 2);
            settings = settings.with(parts[0], parts[1]);
        }
        solver = Solvers.of(settings);
        nonNegative = assignments.contains("cpapr") || assignments.contains("non-negative");
        descends = !assignments.contains("rtcur") && !assignments.contains("=are");
        startsFitted = assignments.contains("cpal1")
                || assignments.contains("start=")
                || assignments.contains("non-negative")
                || assignments.contains("=are");
        weighsCells = assignments.matches("method=(cp|are).*");
        cube = plant(1, RANK, 60, 40, 30);
    }

    @ParameterizedTest
    @ValueSource(strings = {"80 70", "60 40 30", "24 18 16 14"})
    void recoversALowRankTensorOfAnyOrder(String lengths) {
        for (int seed = 1; seed < 4; seed++) {
            PlantedTensor planted = plant(
                    seed,
                    RANK,
                    Arrays.stream(lengths.split(" "))
                            .mapToInt(Integer::parseInt)
                            .toArray());
            // A non-negative matrix has a whole family of exact factors, and the last digits come slowly.
            Fit fit = solver.fit(planted.data(), RANK, nonNegative ? Effort.of(4000) : Effort.THOROUGH);
            assertThat(planted.error(fit)).as("seed %d", seed).isLessThan(EXACT);
            assertThat(fit.converged()).isTrue();
        }
    }

    @Test
    void fitsZerosWithZeros() {
        assertThat(fit(cube.times(0)).model().slabs(cube.data().grid()))
                .isDeepEqualTo(new float[sized(60)][sized(40) * sized(30)]);
    }

    @Test
    void aRankAboveTheDatasIsHarmless() {
        for (int seed = 1; seed < 4; seed++) {
            PlantedTensor planted = plant(seed, 1, 60, 40, 30);
            assertThat(planted.error(solver.fit(planted.data(), 5, Effort.THOROUGH)))
                    .as("seed %d", seed)
                    .isLessThan(EXACT);
        }
    }

    @Test
    void aRankAboveAnAxissLengthIsHarmless() {
        PlantedTensor planted = plant(3, 2, 40, 30, 2);
        assertThat(planted.error(solver.fit(planted.data(), 4, Effort.THOROUGH)))
                .isLessThan(EXACT);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 1e9})
    void theDatasUnitsDoNotMatter(double scale) {
        PlantedTensor scaled = cube.times(scale);
        assertThat(scaled.error(fit(scaled))).isLessThan(EXACT);
    }

    @Test
    void fillsInMissingCells() {
        assertThat(cube.error(fit(cube.withMissing(0.1)))).isLessThan(10 * EXACT);
    }

    @Test
    void leavesTheDataAsItWas() {
        Tensor data = cube.withMissing(0.1).data();
        Fit first = solver.fit(data, RANK, Effort.of(3));
        solver.refit(data, RANK, first.model(), Effort.of(3));
        assertThat(Arrays.deepEquals(data.slabs(), cube.withMissing(0.1).data().slabs()))
                .isTrue();
    }

    @Test
    void theSameCallGivesTheSameBitsOnOneCoreOrAll() {
        Tensor data = noisy(plant(4, RANK, 70, 50, 45), 0.1).withMissing(0.02).data();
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
                noisy(cube, 0.1).data(), RANK, Effort.of(2).withProgress((sweep, value) -> heard.add(value)));
        assertThat(fit.converged()).isFalse();
        assertThat(heard).hasSize(2).isEqualTo(fit.objective());
    }

    @Test
    void refusesARankUnderOne() {
        assertThatThrownBy(() -> solver.fit(cube.data(), 0, Effort.THOROUGH))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("the rank is 0");
    }

    @Test
    void onASlidWindowAWarmStartReachesTheColdErrorInAThirdOfTheSweeps() {
        int coldSweeps = 0;
        int warmSweeps = 0;
        for (int seed = 1; seed < 5; seed++) {
            PlantedTensor stream = noisy(
                    plant(seed, RANK, weighsCells ? 144 : 72, 40, 30)
                            .withOutliers(0.02, nonNegative ? 1 : weighsCells ? 6 : 10),
                    0.02);
            LowRank previous = fit(stream.window(0, 64)).model();
            PlantedTensor slid = stream.window(8, 72);
            double goal = 1.1 * slid.error(fit(slid));
            assertThat(goal).isLessThan(0.15);
            coldSweeps += sweepsToReach(goal, slid, effort -> solver.fit(slid.data(), RANK, effort));
            warmSweeps += sweepsToReach(goal, slid, effort -> solver.refit(slid.data(), RANK, previous, effort));
        }
        // Where a cold start is itself a fit, its sweeps are not counted, and matching the rest is already a gain.
        assertThat((startsFitted ? 1 : 3) * warmSweeps)
                .as("%d warm sweeps against %d cold", warmSweeps, coldSweeps)
                .isLessThanOrEqualTo(coldSweeps);
    }

    @Test
    void aWarmStartTakesAModelOfAnotherRankShapeOrOrder() {
        List<LowRank> earlier = List.of(
                solver.fit(cube.data(), RANK - 1, Effort.of(30)).model(),
                solver.fit(cube.data(), RANK + 1, Effort.of(30)).model(),
                fit(plant(5, RANK, 20, 35, 30)).model(),
                fit(plant(5, RANK, 20, 35)).model(),
                fit(cube.times(0)).model());
        assertThat(earlier.stream()
                        .map(previous -> cube.error(solver.refit(cube.data(), RANK, previous, Effort.THOROUGH))))
                .allMatch(error -> error < EXACT);
    }

    @Test
    void theObjectiveNeverRisesWhereThePaperPromisesThat() {
        assumeTrue(descends);
        Tensor dirty = noisy(cube.withOutliers(0.05, 5).withOutlyingSlabs(5, 3), 0.1)
                .withMissing(0.05)
                .data();
        List<Double> objective =
                solver.fit(dirty, RANK, Effort.of(40).withTolerance(0)).objective();
        assertThat(objective.get(objective.size() - 1)).isLessThan(objective.get(0));
        for (int sweep = 1; sweep < objective.size(); sweep++) {
            assertThat(objective.get(sweep)).isLessThanOrEqualTo(objective.get(sweep - 1) * (1 + 1e-6));
        }
    }

    private PlantedTensor plant(long seed, int rank, int... lengths) {
        return PlantedTensor.of(
                x -> nonNegative ? Math.abs(x) : x,
                seed,
                rank,
                Arrays.stream(lengths).map(this::sized).toArray());
    }

    /** RTCUR needs room to sample. The methods that weigh every cell are slower, and get smaller tensors. */
    private int sized(int length) {
        return weighsCells && length > 10 ? length / 2 : length;
    }

    private PlantedTensor noisy(PlantedTensor planted, double deviation) {
        return planted.withNoise(deviation).withCells(x -> nonNegative ? Math.abs(x) : x);
    }

    private Fit fit(PlantedTensor planted) {
        return solver.fit(planted.data(), RANK, Effort.THOROUGH);
    }

    private static int sweepsToReach(double goal, PlantedTensor planted, Function<Effort, Fit> fitting) {
        return IntStream.iterate(1, sweeps -> sweeps <= 200, sweeps -> sweeps + 1 + sweeps / 6)
                .filter(sweeps -> planted.error(fitting.apply(Effort.of(sweeps))) <= goal)
                .findFirst()
                .orElseThrow(() -> new AssertionError("the error never fell to " + goal));
    }
}

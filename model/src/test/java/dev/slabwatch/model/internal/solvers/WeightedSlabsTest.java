package dev.slabwatch.model.internal.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.Solvers;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.settings.SolverSettings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WeightedSlabsTest {
    private static final Shape SHAPE = Shape.of(2, 2);

    @Test
    void weightsOfOneLeaveTheSolverAsItIs() {
        Solver solver = solver("als");

        assertThat(WeightedSlabs.of(solver, new double[] {1, 1})).isSameAs(solver);
    }

    @ParameterizedTest
    @ValueSource(strings = {"als", "irals"})
    void slabsThatFitExactlyComeBackAtTheirOwnSizeWhateverTheirWeights(String method) {
        Tensor data = Tensor.of(SHAPE, new float[][] {{1, 2, 3, 6}, {2, 4, 6, 12}, {-3, -6, -9, -18}});
        Solver solver = WeightedSlabs.of(solver(method), new double[] {1, 0.25, 0.01});

        Fit fit = solver.fit(data, 1, Effort.of(50));
        Fit refit = solver.refit(data, 1, fit.model(), Effort.of(50));

        for (Fit each : List.of(fit, refit)) {
            assertThat(each.model().slabs(data.grid())[2])
                    .containsExactly(new float[] {-3, -6, -9, -18}, within(0.05f));
        }
        assertThat(data.slabs()[2]).containsExactly(-3, -6, -9, -18);
    }

    @Test
    void leastSquaresKeepsTheSlabWithTheLargerWeightedSquare() {
        // One pattern can fit only one of these. Their squares are 1 and 4, so they change places at a weight of 1/4.
        Tensor data = Tensor.of(SHAPE, new float[][] {{1, 0, 0, 0}, {0, 0, 0, 2}});

        assertThat(fitted("als", data, 1, 0.35)[1][3]).isCloseTo(2, within(0.01f));
        assertThat(fitted("als", data, 1, 0.15)[1][3]).isCloseTo(0, within(0.01f));
    }

    @Test
    void iralsGivesUpMostOfTheSlabsIfTheyHaveNextToNoWeight() {
        float[] few = {1, 2, 1, 2};
        float[] most = {2, 1, 2, 1};
        Tensor data = Tensor.of(SHAPE, new float[][] {few, few, most, most, most});

        assertThat(fitted("irals", data, 1, 1, 1e-4, 1e-4, 1e-4)[0]).containsExactly(few, within(0.05f));
        assertThat(fitted("irals", data, 1, 1, 1, 1, 1)[2]).containsExactly(most, within(0.05f));
    }

    private static float[][] fitted(String method, Tensor data, double... weights) {
        return WeightedSlabs.of(solver(method), weights)
                .fit(data, 1, Effort.THOROUGH)
                .model()
                .slabs(data.grid());
    }

    private static Solver solver(String method) {
        Solver solver = Solvers.of(SolverSettings.defaults().with("method", method));
        return method.equals("als") ? new Opaque(solver) : solver;
    }

    /** Hides that least squares is a case of IRALS, so that it is given scaled slabs as any other method is. */
    private record Opaque(Solver solver) implements Solver {
        @Override
        public Fit fit(Tensor data, int rank, Effort effort) {
            return solver.fit(data, rank, effort);
        }

        @Override
        public Fit refit(Tensor data, int rank, LowRank previous, Effort effort) {
            return solver.refit(data, rank, previous, effort);
        }
    }
}

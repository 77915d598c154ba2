package dev.slabwatch.model.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.slabwatch.model.Solvers;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.kind.DenseSlabs;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CatchUpTest {
    private static final Shape SHAPE = Shape.of(20, 15);
    private static final int WINDOW = 336;
    private static final int ADDED = 56;

    private final SplittableRandom random = new SplittableRandom(1);
    private final Axes axes = Axes.of(slab(0, 0, 0).slab(), 100);
    private final Trainer trainer = new Trainer(new DenseSlabs(), axes, DetectorSettings.defaults(), Solvers::of);
    private final List<Observation> old = IntStream.rangeClosed(WINDOW + 1, 2 * WINDOW)
            .mapToObj(seq -> slab(seq, 0, 0))
            .toList();
    private final Trainer.Trained fitted = trainer.coldStart(trainer.baselineOnly(Cycle.of(0), old, WINDOW, 0), old);

    @Test
    void movesTheCentresAndSpreadsAsASweepOfTheWholeWindowDoes() {
        List<Observation> window = slid(12, 0);

        CellModel quick = CatchUp.of(aged(), axes, window, ADDED).orElseThrow();
        CellModel swept = trainer.warmStart(fitted, window, 0, k -> false).model();

        for (int k = 0; k < SHAPE.cells(); k++) {
            assertThat(quick.baseline().value(k, 0) - 100).isCloseTo(12.0 * ADDED / WINDOW, within(1.0));
            assertThat(quick.baseline().value(k, 0)).isCloseTo(swept.baseline().value(k, 0), within(1.0));
            assertThat(quick.subspace().stdDev()[k]).isCloseTo(swept.subspace().stdDev()[k], withinPercentage(10));
        }
    }

    @Test
    void learnsThatACellHasComeToFollowTheOthersMoreStrongly() {
        List<Observation> window = slid(0, 0.25);
        CellModel before = aged();
        CellModel after = CatchUp.of(before, axes, window, ADDED).orElseThrow();

        assertThat(misfitOfFirstCell(after, window)).isLessThan(0.9 * misfitOfFirstCell(before, window));
    }

    @Test
    void leavesAYoungCellAndEachTurnOfTheWindowToAFullSweep() {
        assertThat(CatchUp.of(aged(), axes, old, ADDED)).isEmpty();

        CellModel model = aged();
        model.errors().seen()[3] = 20;
        assertThat(CatchUp.of(model, axes, slid(0, 0), ADDED)).isEmpty();
    }

    /** Returns the fitted model as if it had tracked its errors for a long time. */
    private CellModel aged() {
        Arrays.fill(fitted.model().errors().seen(), 1000);
        return fitted.model();
    }

    private List<Observation> slid(double rise, double firstCellGain) {
        return Stream.concat(
                        old.stream().skip(ADDED),
                        IntStream.rangeClosed(1, ADDED).mapToObj(n -> slab(2 * WINDOW + n, rise, firstCellGain)))
                .toList();
    }

    private static double misfitOfFirstCell(CellModel model, List<Observation> window) {
        return Sampling.latest(ADDED, window).stream()
                .mapToDouble(slab -> Math.pow(model.residuals(slab, window)[0], 2))
                .sum();
    }

    /** All cells swing together around 100, with a period of 14 slabs. */
    private Observation slab(int seq, double rise, double firstCellGain) {
        double swing = 10 * Math.sin(seq * Math.PI / 7);
        double[] values = IntStream.range(0, (int) SHAPE.cells())
                .mapToDouble(k -> 100 + rise + swing * (k == 0 ? 1 + firstCellGain : 1) + random.nextGaussian())
                .toArray();
        return WarmStream.observation(seq, Slab.dense(SHAPE, values));
    }
}

package dev.slabwatch.model.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.baseline.Scale;
import dev.slabwatch.model.internal.kind.DenseSlabs;
import dev.slabwatch.model.internal.kind.VideoFrames;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.ErrorHistory;
import dev.slabwatch.model.internal.predict.RecentLoadings;
import dev.slabwatch.model.internal.predict.Subspace;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.ModelConfig;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.DetectorSettings.Transform;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The last model has centres of 10, a σ of 1 and no basis, so every cell is predicted to be 10. */
class WindowCleanerTest {
    private static final Shape SHAPE = Shape.of(3);
    private static final int SLABS = 20;

    @Test
    void anOutlierIsWinsorisedAtThreeSigmaAndAGapIsFilledWithThePrediction() {
        CleanWindow clean = clean(model(), false);
        // The first cell is 10 ± 1. In the second, 1000 takes the place of an 11 and counts as 13. In the third, a gap
        // does and counts as 10.
        assertThat(clean.baseline().centres().array())
                .containsExactly(new double[] {10, 10 + 2.0 / SLABS, 10 - 1.0 / SLABS}, within(1e-6));
        assertThat(clean.matrix().rows()[0])
                .containsExactly(new float[] {1, 3 - 2f / SLABS, 1f / SLABS}, within(1e-6f));
        assertThat(clean.matrix().observed()).containsExactly(SLABS, SLABS, SLABS - 1);
        assertThat(clean.stdDev()[1]).isCloseTo((float) Math.sqrt(28 * 21.0 / (20 * 19)), within(0.01f));
    }

    @Test
    void anInSampleVarianceIsInflatedForTheFittedMean() {
        assertThat(clean(model(), false).errors().residualVariance())
                .containsExactly(
                        new float[] {20 * 21f / (20 * 19), 28 * 21f / (20 * 19), 19 * 20f / (19 * 18)}, within(1e-5f));
    }

    @Test
    void trackedVariancesAreKeptAndTheLastModelIsLeftAsItWas() {
        CellModel last = model();
        assertThat(clean(last, true).errors().residualVariance()).containsExactly(1, 1, 1);
        clean(last, false);
        assertThat(last.errors().residualVariance()).containsExactly(1, 1, 1);
        assertThat(last.baseline().centres().array()).containsExactly(10, 10, 10);
    }

    @Test
    void aCellThatIsAlwaysWinsorisedIsForgotten() {
        CellModel last = model();
        List<Observation> window = IntStream.range(0, SLABS)
                .mapToObj(t -> slab(t, 10.5, 500, 10.5))
                .toList();
        CleanWindow clean = new WindowCleaner(last, last.layout(), true).clean(window);
        assertThat(clean.errors().seen()).containsExactly(50, 0, 50);
        assertThat(clean.innovationSigma()[1]).isNaN();
    }

    @Test
    void inAPictureAnOutlierIsReplacedByItsPrediction() {
        WindowMatrix matrix = WindowMatrix.of(new float[][] {{50, -2, Float.NaN}}, new double[] {1});
        WindowMatrix.Winsorised result = matrix.winsorise(model().subspace(), new VideoFrames().treatment());
        assertThat(matrix.rows()[0]).containsExactly(0, -2, 0);
        assertThat(result.squares()).containsExactly(9, 4, 0);
    }

    private static CleanWindow clean(CellModel last, boolean tracked) {
        List<Observation> window = IntStream.range(0, SLABS)
                .mapToObj(t -> {
                    double value = t % 2 == 0 ? 11 : 9;
                    return t == 0 ? slab(t, value, 1000, Double.NaN) : slab(t, value, value, value);
                })
                .toList();
        return new WindowCleaner(last, last.layout(), tracked).clean(window);
    }

    private static Observation slab(int seq, double... values) {
        return Observation.of(seq, seq, ZoneOffset.UTC, Slab.dense(SHAPE, values), new int[0][], Double.NaN);
    }

    private static CellModel model() {
        float[] ones = {1, 1, 1};
        GridLayout layout = new GridLayout(
                Axes.of(slab(0, 0, 0, 0).slab(), 100),
                ModelConfig.of(DetectorSettings.defaults()),
                Grid.full(SHAPE),
                0);
        ErrorHistory errors = ErrorHistory.unknown(3);
        Arrays.fill(errors.residualVariance(), 1);
        Arrays.fill(errors.innovationVariance(), 1);
        Arrays.fill(errors.seen(), 50);
        return new CellModel(
                new DenseSlabs(),
                layout,
                new Baseline(
                        new Scale(Transform.NONE, false),
                        1,
                        new SavedArray<>(new double[] {10, 10, 10}),
                        new SavedArray<>(new double[0]),
                        List.of(),
                        Cycle.of(0)),
                new Subspace(new float[0][], ones, ones),
                errors,
                ones,
                new RecentLoadings(new double[0]));
    }
}

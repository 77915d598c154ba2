package dev.slabwatch.model.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.Solvers;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.kind.DenseSlabs;
import dev.slabwatch.model.internal.predict.Exclusions;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.settings.DetectorSettings;
import java.time.ZoneOffset;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrainerTest {
    @Test
    void trendsAreReviewedOftenInAStreamThatHasJustStartedAgainInANewShape() {
        assertThat(Counters.isReviewDue(780, 810, 680, 336)).isTrue();
        assertThat(Counters.isReviewDue(780, 810, 475, 336)).isFalse();
    }

    private static final Shape SHAPE = Shape.of(8, 6);

    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void aWholeRowThatHasLeftItsCentreIsForgottenAndLearnedAgain() {
        List<Observation> before = window(0);
        Trainer trainer = new Trainer(
                new DenseSlabs(), Axes.of(before.get(0).slab(), 100), DetectorSettings.defaults(), Solvers::of);
        Trainer.Trained result = trainer.coldStart(trainer.baselineOnly(Cycle.of(0), before, before.size(), 0), before);

        List<Observation> after = window(1000);
        for (int refit = 0; refit < 3; refit++) {
            result = trainer.warmStart(result, after, 0, k -> false);
        }
        Observation next = window(1000).get(0);
        for (float z : result.model()
                .predict(next, result.model().layout().read(next), after, Exclusions.NONE)
                .z()) {
            assertThat(z).isBetween(-5f, 5f);
        }
    }

    private List<Observation> window(double firstRow) {
        return IntStream.range(0, 300)
                .mapToObj(t -> {
                    double[] values = IntStream.range(0, 48)
                            .mapToDouble(k -> (k < 6 ? firstRow + 500 * Math.sin(t / 4.0) : 5 * Math.sin(t / 4.0))
                                    + random.nextGaussian())
                            .toArray();
                    return Observation.of(t, t, ZoneOffset.UTC, Slab.dense(SHAPE, values), new int[0][], Double.NaN);
                })
                .toList();
    }
}

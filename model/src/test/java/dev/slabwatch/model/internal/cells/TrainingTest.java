package dev.slabwatch.model.internal.cells;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.Solvers;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Phases;
import dev.slabwatch.model.internal.stream.Placement;
import dev.slabwatch.model.internal.stream.Plan;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrainingTest {
    private static final Shape SHAPE = Shape.of(8, 6);

    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void aWholeRowThatHasLeftItsCentreIsForgottenAndLearnedAgain() {
        Solver irals = Solvers.of(DetectorSettings.defaults());
        Training training = new Training(Plan.of(DetectorSettings.defaults(), false), irals, irals);
        List<Entry> before = window(0);
        Placement placement = new Placement(Axes.of(before.get(0).slab()), training.plan(), Grid.full(SHAPE), 0);
        Training.Result result = training.cold(training.plain(placement, Phases.of(0, before), before), before);

        List<Entry> after = window(1000);
        for (int refit = 0; refit < 3; refit++) {
            result = training.warm(result, placement, after);
        }
        Entry next = window(1000).get(0);
        for (float z : result.model().compare(next, placement.read(next), after).z()) {
            assertThat(z).isBetween(-5f, 5f);
        }
    }

    private List<Entry> window(double firstRow) {
        return IntStream.range(0, 300)
                .mapToObj(t -> {
                    double[] values = IntStream.range(0, 48)
                            .mapToDouble(k -> (k < 6 ? firstRow + 500 * Math.sin(t / 4.0) : 5 * Math.sin(t / 4.0))
                                    + random.nextGaussian())
                            .toArray();
                    return Entry.of(t, t, Slab.dense(SHAPE, values), new int[0][], Double.NaN);
                })
                .toList();
    }
}

package dev.slabwatch.model.internal.memory;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.learn.WarmStream;
import dev.slabwatch.model.internal.score.MadeScores;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.List;
import org.junit.jupiter.api.Test;

class RowTotalsTest {
    private final WarmStream stream = new WarmStream(2, 3);
    private final RowTotals totals = new RowTotals(2);

    @Test
    void aRowsErrorIsTheSumOfItsCellsDeviationsWithoutTheGaps() {
        assertThat(errors(1, 2, 4, -3, NaN, -5).raw()).containsExactly(new float[] {7, -8}, within(1e-3f));
    }

    @Test
    void aRowWithNoValuesHasNoTotal() {
        assertThat(errors(1, 2, 4, NaN, NaN, NaN).raw()[1]).isNaN();
    }

    @Test
    void aRowStartsWithTheNoiseOfASumOfIndependentCells() {
        totals.follow(stream.cells(), slabs -> new float[6]);

        float[] sigma = stream.cells().innovationSigma();
        float expected = (float) Math.sqrt(sigma[3] * sigma[3] + sigma[4] * sigma[4] + sigma[5] * sigma[5]);
        assertThat(errors(0, 0, 0, 0, 0, 0).sigma()[1]).isCloseTo(expected, withinPercentage(0.01));
    }

    @Test
    void aRefitMovesARowsLevelByTheSumOfItsCellsMoves() {
        totals.follow(stream.cells(), slabs -> new float[6]);
        totals.follow(stream.cells(), slabs -> new float[] {1, 2, 3, 0, 0, -4});

        assertThat(totals.own().forecast().level()).containsExactly(6, -4);
    }

    @Test
    void aCellsNewNormalEndsTheFaultOfItsOwnRowOnly() {
        Fault first = MadeScores.fault(Fault.Scope.ROW, 0, 5);
        Fault second = MadeScores.fault(Fault.Scope.ROW, 1, 5);
        RowTotals held = new RowTotals(new RowTotals.State(new Ledger(2).state(), List.of(first, second)));

        held.accept(MadeScores.cells(4), stream.cells().layout());

        assertThat(held.own().faults()).containsExactly(first);
    }

    @Test
    void onlyATableOfEventsHasTotalsWorthWatching() {
        List<Observation> events =
                List.of(WarmStream.observation(0, Slab.sparse(Shape.of(2, 3), new long[] {1}, new double[] {4})));

        assertThat(RowTotals.suit(stream.cells(), events)).isTrue();
        assertThat(RowTotals.suit(stream.cells(), stream.window())).isFalse();
        assertThat(RowTotals.suit(new WarmStream(6).cells(), events)).isFalse();
    }

    private SeriesMemory.Errors errors(double... deviations) {
        return totals.measure(stream.predictDeviations(deviations).residuals());
    }
}

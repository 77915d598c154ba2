package dev.slabwatch.model.internal.decide;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.score.Evidence;
import dev.slabwatch.model.internal.score.MadeScores;
import java.util.List;
import org.junit.jupiter.api.Test;

class BandsTest {
    private static final float CUTOFF = 4;

    /** It expects a deviation of 10, which is a value of 105. A z of 1 is a rise of 1.5 in value, or a drop of 0.5. */
    private static final Evidence.View TENSOR = new Evidence.View(k -> 10, new float[] {1}, (k, rise) -> rise ? 3 : 1);

    @Test
    void theBandReachesAsManyScalesEachWayAsTheCutoffSays() {
        assertThat(band(List.of(TENSOR))).containsExactly(103, 105, 111);
    }

    @Test
    void theBandIsThatOfTheViewInWhichTheCellIsFurthestOff() {
        Evidence.View fast = new Evidence.View(k -> -20, new float[] {9}, (k, rise) -> 2);

        assertThat(band(List.of(TENSOR, fast))).containsExactly(86, 90, 94);
    }

    @Test
    void aFaultNarrowsTheBandOnItsOwnSideAndNeverWidensIt() {
        assertThat(band(List.of(TENSOR), fault(Fault.Scope.CELL, Fault.Check.STEP, 2)))
                .containsExactly(103, 105, 106);
        assertThat(band(List.of(TENSOR), fault(Fault.Scope.CELL, Fault.Check.STEP, 50)))
                .containsExactly(103, 105, 111);
    }

    @Test
    void aCellThatHasDriftedIsExpectedWhereItWasBefore() {
        assertThat(band(List.of(TENSOR), fault(Fault.Scope.CELL, Fault.Check.DRIFT, 2)))
                .containsExactly(78, 80, 81);
    }

    @Test
    void theFaultOfARowOrOfARunLeavesTheBandAlone() {
        assertThat(band(List.of(TENSOR), fault(Fault.Scope.ROW, Fault.Check.DRIFT, 2)))
                .containsExactly(103, 105, 111);
        assertThat(band(List.of(TENSOR), fault(Fault.Scope.CELL, Fault.Check.STUCK, 2)))
                .containsExactly(103, 105, 111);
    }

    /** Returns a rise in a place that would have a value of 80 without it. */
    private static Fault fault(Fault.Scope scope, Fault.Check check, float band) {
        return new Fault(scope, 0, check, 5, 60, band, 0, 2, -40);
    }

    /** Returns the lower edge, the expected value and the upper edge. */
    private static double[] band(List<Evidence.View> views, Fault... faults) {
        Bands bands = new Bands(new Evidence(MadeScores.values(130), views, List.of()), List.of(faults), CUTOFF);
        return new double[] {bands.edge(0, false), bands.expected(0), bands.edge(0, true)};
    }
}

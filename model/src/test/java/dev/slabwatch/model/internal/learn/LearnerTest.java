package dev.slabwatch.model.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.internal.decide.AlertRules;
import dev.slabwatch.model.internal.decide.Decider;
import dev.slabwatch.model.internal.stream.Admission;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LearnerTest {
    private final WarmStream stream = new WarmStream(2, 3);
    private final Decider decider = new Decider(AlertRules.of(DetectorSettings.defaults()), stream.axes());

    @Test
    void ordinarySlabsJoinTheWindowUpToItsLengthAndBringRefits() {
        long refits =
                IntStream.range(0, 280).filter(unused -> learn(0).refitted()).count();

        assertThat(stream.window()).hasSize(336);
        assertThat(refits).isBetween(9L, 16L);
    }

    @Test
    void aFaultJoinsTheWindowWithItsCellHeldAndAtALowWeight() {
        learn(60);

        Admission admission = stream.window().get(stream.window().size() - 1).admission();
        assertThat(admission.held().array()).containsExactly(1);
        assertThat(admission.weight()).isLessThan(0.2f);
    }

    @Test
    void aFaultLeavesTheCentreAloneUntilItIsAccepted() {
        IntStream.range(0, 47).forEach(unused -> assertThat(learn(60).adapted()).isFalse());
        assertThat(stream.cells().baseline().value(1, 0)).isCloseTo(WarmStream.LEVEL, within(1.0));

        assertThat(learn(60).adapted()).isTrue();
        assertThat(stream.cells().baseline().value(1, 0)).isCloseTo(WarmStream.LEVEL + 60, within(2.0));
    }

    /** Learns a slab whose second cell is off by this much. */
    private Update learn(double change) {
        double[] values = stream.ordinary();
        values[1] += change;
        Decider.Shown slab = stream.show(values);
        return stream.learn(slab, decider.verbs(slab.seen(), 0, () -> 0));
    }
}

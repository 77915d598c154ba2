package dev.slabwatch.model.internal.memory;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.learn.WarmStream;
import dev.slabwatch.model.internal.score.MadeScores;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.List;
import org.junit.jupiter.api.Test;

class PulseTest {
    private final Pulse pulse = new Pulse();

    @Test
    void equalSlabsMakeARunThatOneChangedCellEnds() {
        assertThat(List.of(learn(1, 2), learn(1, 2), learn(1, 2), learn(1, 2.001)))
                .containsExactly(0f, 1f, 2f, 0f);
    }

    @Test
    void emptySlabsMakeAGapButOneMissingCellDoesNot() {
        assertThat(List.of(learn(1, 2), learn(NaN, NaN), learn(NaN, NaN), learn(NaN, 3)))
                .containsExactly(0f, -1f, -2f, 0f);
    }

    @Test
    void aSlabOfZerosHasAFingerprintOfZero() {
        assertThat(pulse.measure(slab(0, 0)).fingerprint()).isZero();
    }

    @Test
    void graphsThatDifferOnlyInWhereTheirEdgesAreMakeNoRun() {
        pulse.learn(pulse.measure(graph(3, 14)), new Lesson(List.of(), 0));

        assertThat(pulse.measure(graph(3, 14)).run()).isEqualTo(1);
        assertThat(pulse.measure(graph(3, 15)).run()).isZero();
    }

    @Test
    void anAcceptedRunIsNoLongerAFaultAndRestsUntilItEnds() {
        learn(1, 2);
        pulse.learn(pulse.measure(slab(1, 2)), new Lesson(List.of(MadeScores.fault(Fault.Scope.SLAB, 0, 1)), 0));
        assertThat(pulse.isAtFault()).isTrue();

        pulse.accept();

        assertThat(pulse.isAtFault()).isFalse();
        assertThat(pulse.measure(slab(1, 2)).resting()).isTrue();
        assertThat(pulse.measure(slab(1, 3)).resting()).isFalse();
    }

    @Test
    void aRunGoesOnFromTheSavedState() {
        learn(1, 2);
        learn(1, 2);

        assertThat(new Pulse(pulse.state()).measure(slab(1, 2)).run()).isEqualTo(2);
    }

    private float learn(double... values) {
        Pulse.Reading beat = pulse.measure(slab(values));
        pulse.learn(beat, new Lesson(List.of(), 0));
        return beat.run();
    }

    private static Observation slab(double... values) {
        return WarmStream.observation(0, Slab.dense(Shape.of(values.length), values));
    }

    private static Observation graph(long one, long other) {
        return WarmStream.observation(0, Slab.sparse(Shape.of(10, 10), new long[] {one, other}, new double[] {1, 1}));
    }
}

package dev.slabwatch.model.internal.memory;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RunLengthsTest {
    private final RunLengths runs = new RunLengths(new Ledger(1), new double[] {Double.NaN});

    @Test
    void repeatsCountUpwardsAndGapsDownwardsFromTheFirstValueOn() {
        assertThat(learn(MadeMemory.ORDINARY, NaN, 5, 5, 5, NaN, NaN, 6, 6))
                .containsExactly(NaN, 0, 1, 2, -1, -2, 0, 1);
    }

    @Test
    void anAcceptedRunRestsUntilItEndsAndTheNextOneDoesNot() {
        learn(MadeMemory.ORDINARY, 5, 5);
        runs.rest(0);
        learn(MadeMemory.ORDINARY, 5);

        assertThat(rests(5)).isTrue();
        assertThat(rests(6)).isFalse();
        assertThat(rests(NaN)).isFalse();

        learn(MadeMemory.ORDINARY, 6, 6);
        assertThat(rests(6)).isFalse();
    }

    @Test
    void aRunThatIsAFaultIsSeenOnlyWhenItEnds() {
        learn(MadeMemory.ORDINARY, 5, NaN, NaN);
        learn(MadeMemory.faultIn(0, 1), NaN, NaN, NaN, NaN);
        assertThat(runs.envelope().state().drops().open().array()).containsExactly(2);

        learn(MadeMemory.ORDINARY, 7);
        assertThat(runs.envelope().state().drops().open().array()).containsExactly(6);
    }

    private boolean rests(double value) {
        return runs.resting(new double[] {value}).get(0);
    }

    /** Returns the run after each value. */
    private float[] learn(Lesson lesson, double... values) {
        float[] lengths = new float[values.length];
        for (int t = 0; t < values.length; t++) {
            float[] after = runs.after(new double[] {values[t]});
            runs.learn(new double[] {values[t]}, after, lesson);
            lengths[t] = after[0];
        }
        return lengths;
    }
}

package dev.slabwatch.model.internal.memory;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.internal.algebra.Sigmas;
import java.util.List;
import org.junit.jupiter.api.Test;

class MeanErrorTest {
    private static final float RATE = 1 / MemoryTuning.MEAN_SLABS;

    private final MeanError mean = new MeanError(new Ledger(1), "mean");

    @Test
    void theMeanMovesByItsRateAndOnlyOnceASlabIsLearned() {
        assertThat(with(6, 1)).isCloseTo(6 * RATE, within(1e-6f));
        assertThat(with(0, 0)).isZero();

        learn(6, 1, MadeMemory.ORDINARY);

        assertThat(with(2, 1)).isCloseTo((1 - RATE) * 6 * RATE + 2 * RATE, within(1e-6f));
    }

    @Test
    void anErrorCountsOnlyUpToACertainZ() {
        assertThat(with(-1000, -10 * Sigmas.WILD)).isCloseTo(-100 * RATE, within(1e-4f));
    }

    @Test
    void aGrossErrorInAnOddSlabLingersOnlyWhileItGoesOn() {
        float gross = 2 * Sigmas.GROSS;
        learn(gross, gross, new Lesson(List.of(), 2));

        assertThat(with(gross, gross)).isGreaterThan(gross * RATE);
        assertThat(with(0.1f, 0.1f)).isZero();
    }

    @Test
    void aSeriesThatIsRestartedHasAMeanOfZero() {
        learn(3, 1, MadeMemory.ORDINARY);

        assertThat(mean.with(new float[] {3}, new float[] {1}, new int[] {0})).containsExactly(0);
    }

    @Test
    void neitherAGapNorABlipMovesTheMean() {
        learn(3, 1, MadeMemory.ORDINARY);
        float before = with(0, 0);

        learn(NaN, NaN, MadeMemory.ORDINARY);
        learn(50, 1, new Lesson(List.of(), 1));

        assertThat(with(0, 0)).isEqualTo(before);
    }

    private float with(float error, float z) {
        return mean.with(new float[] {error}, new float[] {z}, new int[0])[0];
    }

    private void learn(float error, float z, Lesson lesson) {
        mean.learn(new float[] {with(error, z)}, new float[] {z}, lesson);
    }
}

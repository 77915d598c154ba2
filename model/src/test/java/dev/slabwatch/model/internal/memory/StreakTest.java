package dev.slabwatch.model.internal.memory;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class StreakTest {
    private final Streak streak = new Streak(new Ledger(3), "streak");

    @Test
    void whatHasLastedIsTheValueNearestToZeroOfThreeWithOneSign() {
        streak.learn(new float[] {2, -9, -1});
        streak.learn(new float[] {5, -4, 6});

        assertThat(streak.lasting(new float[] {7, -6, 8})).containsExactly(2, -4, 0);
        assertThat(streak.sharedWithLast(new float[] {7, -6, 8})).containsExactly(5, -4, 6);
    }

    @Test
    void aGapDoesNotEndAStreakButARestartDoes() {
        streak.learn(new float[] {4, 4, 4});
        streak.learn(new float[] {NaN, 4, 4});
        streak.restart(1);

        assertThat(streak.lasting(new float[] {5, 5, NaN})).containsExactly(4, 0, NaN);
    }
}

package dev.slabwatch.model.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.CycleBins;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class RoutineTest {
    private static final long HOUR = 3_600_000;
    private static final int CELLS = 5;
    private static final int JOB_HOUR = 3;
    private static final float JOB = 100;

    private final Routine routine = Routine.empty(new CycleBins(24 * HOUR, 24, 0, HOUR), CELLS);
    private int days;

    @Test
    void aNightlyErrorIsCutToAFewSigmasAtItsOwnHour() {
        live(6, hour -> hour == JOB_HOUR ? JOB : 1);

        assertThat(counted(routine, JOB_HOUR, 0, JOB)).isBetween(0f, MemoryTuning.LEAST_ROUTINE_SIGMAS);
    }

    @Test
    void itCountsInFullAtAnotherHourInAnotherCellOrTheOtherWay() {
        live(6, hour -> hour == JOB_HOUR ? JOB : 1);

        assertThat(counted(routine, JOB_HOUR + 1, 0, JOB)).isEqualTo(JOB);
        assertThat(counted(routine, JOB_HOUR, 1, JOB)).isEqualTo(JOB);
        assertThat(counted(routine, JOB_HOUR, 0, -JOB)).isEqualTo(-JOB);
    }

    @Test
    void aFarLargerErrorAtThatHourIsMeasuredAgainstTheUsualOne() {
        live(6, hour -> hour == JOB_HOUR ? JOB : 1);

        float expected = 100 * MemoryTuning.LEAST_ROUTINE_SIGMAS / MemoryTuning.ROUTINE_MARGIN;
        assertThat(counted(routine, JOB_HOUR, 0, 100 * JOB)).isBetween(expected / 2, expected * 2);
    }

    @Test
    void anErrorThatHasComeOnOneDayOnlyIsNoRoutine() {
        live(MemoryTuning.YOUNG_ROUTINE_DAYS + 2, hour -> 1);
        live(1, hour -> hour == JOB_HOUR ? JOB : 1);

        assertThat(counted(routine, JOB_HOUR, 0, JOB)).isEqualTo(JOB);
    }

    @Test
    void anErrorThatComesAtAllHoursIsNoRoutine() {
        live(6, hour -> JOB);

        assertThat(counted(routine, JOB_HOUR, 0, JOB)).isEqualTo(JOB);
    }

    @Test
    void aRoutineOutlastsAWeekendAndIsForgottenWithinWeeks() {
        live(5, hour -> hour == JOB_HOUR ? JOB : 1);
        live(2, hour -> 1);
        assertThat(counted(routine, JOB_HOUR, 0, JOB)).isLessThan(JOB / 10);

        live(60, hour -> 1);
        assertThat(counted(routine, JOB_HOUR, 0, JOB)).isEqualTo(JOB);
    }

    @Test
    void aRoutineMovesWithItsCellToANewGrid() {
        live(6, hour -> hour == JOB_HOUR ? JOB : 1);

        Routine moved = routine.mapped(new CellMapping(new int[] {-1, 1, 0, 3, 4}));

        assertThat(counted(moved, JOB_HOUR, 2, JOB)).isLessThan(JOB / 10);
        assertThat(counted(moved, JOB_HOUR, 0, JOB)).isEqualTo(JOB);
    }

    /** Goes through whole days, given the first cell's error at each hour. The other cells have none. */
    private void live(int more, IntToDoubleFunction error) {
        for (int end = days + more; days < end; days++) {
            for (int hour = 0; hour < 24; hour++) {
                float[] errors = new float[CELLS];
                errors[0] = (float) error.applyAsDouble(hour);
                routine.learn((24L * days + hour) * HOUR, errors);
            }
        }
    }

    /** Returns the part of an error that is not excused, where σ is 1. */
    private float counted(Routine of, int hour, int cell, float error) {
        float[] errors = new float[CELLS];
        errors[cell] = error;
        float[] shares = of.unexcused((24L * days + hour) * HOUR, errors, Rows.filled(CELLS, 1), new float[CELLS]);
        return shares.length == 0 ? error : shares[cell] * error;
    }
}

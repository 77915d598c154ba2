package dev.slabwatch.model.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.CycleBins;
import dev.slabwatch.model.internal.baseline.Season;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class CycleFinderTest {
    private static final long HOUR = 3_600_000;

    private final CycleFinder finder =
            CycleFinder.start(new CycleBins(24 * HOUR, 24, 0, HOUR), Season.EVERY_CELL, new float[1]);
    private int hours;

    @Test
    void aPatternIsFollowedOnlyOnceItHasPredictedAnotherCycle() {
        live(24, CycleFinderTest::wave);
        assertThat(at(6)).isZero();

        live(23, CycleFinderTest::wave);
        assertThat(at(6)).isZero();

        live(1, CycleFinderTest::wave);
        assertThat(at(6)).isCloseTo(10, within(0.01f));
        assertThat(at(14)).isCloseTo(-5, within(0.01f));
    }

    @Test
    void noiseHasNoPattern() {
        SplittableRandom random = new SplittableRandom(1);
        live(20 * 24, hour -> random.nextGaussian());

        assertThat(finder.season().shares().array()).containsExactly(0);
    }

    @Test
    void steadyGrowthFadesFromThePattern() {
        live(30 * 24, hour -> wave(hour) + 0.5 * hour);

        // Taken for a part of the cycle, the growth would put the last hour 11.5 above the first.
        assertThat((double) at(23) - at(0)).isCloseTo(wave(23), within(1.0));
    }

    @Test
    void aRefitThatMovesTheCentreInTheMiddleOfADayLeavesThePatternAlone() {
        live(60, CycleFinderTest::wave);
        finder.follow(CellMapping.IDENTITY, new float[] {50});
        live(12, hour -> wave(hour) - 50);

        assertThat(at(6)).isCloseTo(10, within(0.01f));
        assertThat(at(18)).isCloseTo(-10, within(0.01f));
    }

    @Test
    void aPatternThatHasStoppedIsForgotten() {
        live(10 * 24, CycleFinderTest::wave);
        live(5 * 24 * (int) LearnTuning.REMEMBERED_CYCLES, hour -> 0);

        assertThat(at(6)).isCloseTo(0, within(0.2f));
    }

    @Test
    void aPatternMovesWithItsCellToANewGrid() {
        live(48, CycleFinderTest::wave);
        finder.follow(new CellMapping(new int[] {-1, 0}), new float[2]);

        float[] row = new float[2];
        finder.season().addTo(row, 1, 6 * HOUR);
        assertThat(row).containsExactly(new float[] {0, 10}, within(0.01f));
    }

    @Test
    void aCellsOwnCycleCorrectsALengthThatIsOnePerCentOff() {
        CycleFinder own = CycleFinder.start(new CycleBins(24 * HOUR * 101 / 100, 24, 0, HOUR), 1, new float[1]);
        for (int hour = 0; hour < 30 * 24; hour++) {
            own.add(hour * HOUR, new float[] {99, (float) wave(hour)});
            own.update(hour * HOUR);
        }
        float[] row = new float[2];
        own.season().addTo(row, 1, (30 * 24 + 2) * HOUR);
        assertThat(own.season().bins().length()).isCloseTo(24 * HOUR, within(HOUR / 30));
        assertThat(row).containsExactly(new float[] {0, 5}, within(0.2f));
    }

    private static double wave(int hour) {
        return 10 * Math.sin(2 * Math.PI * hour / 24);
    }

    private void live(int more, IntToDoubleFunction deviation) {
        for (int end = hours + more; hours < end; hours++) {
            finder.add(hours * HOUR, new float[] {(float) deviation.applyAsDouble(hours)});
            finder.update(hours * HOUR);
        }
    }

    private float at(int hour) {
        float[] row = new float[1];
        finder.season().addTo(row, 1, hour * HOUR);
        return row[0];
    }
}

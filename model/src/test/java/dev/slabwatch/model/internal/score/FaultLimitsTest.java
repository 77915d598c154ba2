package dev.slabwatch.model.internal.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.memory.Envelope;
import dev.slabwatch.model.internal.memory.MadeMemory;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import dev.slabwatch.model.internal.memory.Range;
import org.junit.jupiter.api.Test;

class FaultLimitsTest {
    private static final int OLD = 1_000_000;
    private static final FaultLimits LIMITS = FaultLimits.of(FaultTuning.DEFAULT_RATE, 1, OLD);

    @Test
    void aLowerRateRaisesEveryLimitAndMoreSeriesRaiseOnlyThoseOfTheTails() {
        FaultLimits rarer = FaultLimits.of(FaultTuning.DEFAULT_RATE / 100, 1, OLD);
        FaultLimits wider = FaultLimits.of(FaultTuning.DEFAULT_RATE, 1000, OLD);

        assertThat(LIMITS).isEqualTo(new FaultLimits(1, 1, OLD));
        assertThat(rarer.ofNoise()).isGreaterThan(1).isLessThan(rarer.ofTails());
        assertThat(wider.ofNoise()).isEqualTo(1);
        assertThat(wider.ofTails()).isGreaterThan(1).isLessThan(3);
    }

    @Test
    void aSeriesWithNoPastHasLimitsThatAreMultiplesOfItsSigma() {
        Envelope none = MadeMemory.emptyEnvelope();

        assertThat(LIMITS.spike(none, 0, true, 2)).isCloseTo(2 * FaultTuning.SPIKE_SCALES, within(1e-4f));
        assertThat(LIMITS.tensor(none, 0, true, 2)).isCloseTo(2 * FaultTuning.TENSOR_SCALES, within(1e-4f));
        assertThat(LIMITS.step(none, 0, true, 2, 0))
                .isCloseTo(2 * MemoryTuning.STEP_OF_NOISE * FaultTuning.STEP_SCALES, within(1e-4f));
    }

    @Test
    void whatASeriesDoesByHabitIsWithinItsLimitsAndLessIsAllowedTheOtherWay() {
        Envelope rises = MadeMemory.envelope(64, 1);

        assertThat(LIMITS.spike(rises, 0, true, 1)).isGreaterThan(64).isGreaterThan(LIMITS.spike(rises, 0, false, 1));
        assertThat(LIMITS.tensor(rises, 0, true, 1)).isGreaterThan(64).isGreaterThan(LIMITS.tensor(rises, 0, false, 1));
        assertThat(LIMITS.step(rises, 0, true, 1, 0))
                .isGreaterThan(64)
                .isGreaterThan(LIMITS.step(rises, 0, false, 1, 0));
    }

    @Test
    void theLimitsDoNotDependOnTheUnit() {
        Envelope small = MadeMemory.envelope(5, 3);
        Envelope large = MadeMemory.envelope(5 * 1024, 3 * 1024);

        assertThat(LIMITS.spike(large, 0, true, 1024)).isEqualTo(1024 * LIMITS.spike(small, 0, true, 1));
        assertThat(LIMITS.tensor(large, 0, true, 1024)).isEqualTo(1024 * LIMITS.tensor(small, 0, true, 1));
        assertThat(LIMITS.step(large, 0, true, 1024, 8 * 1024)).isEqualTo(1024 * LIMITS.step(small, 0, true, 1, 8));
    }

    @Test
    void aRunMayBeAMultipleOfTheUsualOnesOfItsOwnKind() {
        Envelope runs = MadeMemory.envelope(99, 0);

        assertThat(LIMITS.run(runs, 0, true)).isEqualTo(100 * FaultTuning.RUN_FARS);
        assertThat(LIMITS.run(runs, 0, false)).isEqualTo(FaultTuning.LEAST_RUN);
        assertThat(LIMITS.run(MadeMemory.emptyEnvelope(), 0, false)).isNaN();
    }

    @Test
    void aCellMayLeaveItsRangeByAShareOfItsWidthButNotLoseMoreThanHalfOfItsLowestValue() {
        Baseline baseline = MadeScores.values(0).baseline();
        // These deviations are the values 20 and 180. Half of the lowest is 10, which is a deviation of 20.
        Range range = MadeMemory.range(-160, 160);

        assertThat(LIMITS.range(range, baseline, 0, true, 1)).isCloseTo(320 * FaultTuning.RANGE_MARGIN, within(0.1f));
        assertThat(LIMITS.range(range, baseline, 0, false, 1)).isCloseTo(20, within(0.1f));
    }

    @Test
    void theQuickTestOfTheRangeLetsThroughEveryCellThatIsPastItsLimit() {
        Baseline baseline = MadeScores.values(0).baseline();
        for (Range range :
                new Range[] {MadeMemory.range(-160, 160), MadeMemory.range(-400, -1), MadeMemory.range(2, 3)}) {
            for (boolean top : new boolean[] {true, false}) {
                float limit = (top ? 1 : -1) * LIMITS.range(range, baseline, 0, top, 0.01f);

                assertThat(LIMITS.mayLeaveRange(range, baseline, 0, 1.01f * limit))
                        .isTrue();
                assertThat(LIMITS.mayLeaveRange(range, baseline, 0, 0.5f * limit))
                        .isFalse();
            }
        }
    }

    @Test
    void aYoungSeriesHasHigherLimits() {
        assertThat(LIMITS.allowingForYouth(10, (float) FaultTuning.YOUNG_SERIES_SLABS, 0))
                .isCloseTo(20, within(0.01f));
        assertThat(LIMITS.allowingForYouth(10, OLD, 0)).isCloseTo(10, within(0.01f));
    }

    @Test
    void inAYoungStreamOnlyAStepThatIsMildBesideTheSeriesMustBeLarger() {
        FaultLimits young = new FaultLimits(1, 1, (long) FaultTuning.RARE_STEP_SLABS);

        assertThat(young.allowingForYouth(10, OLD, 1e6f)).isCloseTo(20, within(0.1f));
        assertThat(young.allowingForYouth(10, OLD, 10)).isCloseTo(10, within(0.1f));
    }
}

package dev.slabwatch.model.internal.score;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.memory.MadeMemory;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import java.util.List;
import org.junit.jupiter.api.Test;

class FaultsTest {
    private static final FaultLimits LIMITS = new FaultLimits(1, 1, 100_000);

    /** A rise that opened at 10, and is over within 4. */
    private static final Fault RISE = MadeScores.fault(Fault.Scope.CELL, 0, 3);

    private final Faults faults = none();

    @Test
    void anErrorOpensAFaultOnlyBeyondItsLimit() {
        faults.check(0, Fault.Check.SPIKE, 10, 10, 0);
        faults.check(1, Fault.Check.SPIKE, NaN, 10, 0);
        faults.check(2, Fault.Check.SPIKE, 50, NaN, 0);
        faults.check(3, Fault.Check.STEP, -1000, 10, 7);

        assertThat(faults.open())
                .containsExactly(new Fault(
                        Fault.Scope.CELL, 3, Fault.Check.STEP, MemoryTuning.LASTING_SLABS, -10, 10, 0, 100, 7));
    }

    @Test
    void aMildFaultIsOverOnlyOnceMostOfItsErrorHasGone() {
        faults.check(0, Fault.Check.STEP, 11, 10, 0);

        assertThat(faults.open().get(0).band()).isEqualTo(11 * MemoryTuning.BAND_SHARE);
    }

    @Test
    void theFirstCheckNamesAFaultUnlessItWasTheRangeAndAStepFollows() {
        faults.check(0, Fault.Check.SPIKE, 20, 10, 0);
        faults.check(0, Fault.Check.STEP, 20, 10, 0);
        faults.check(1, Fault.Check.RANGE, 20, 10, 0);
        faults.check(1, Fault.Check.DRIFT, 20, 10, 0);
        faults.check(2, Fault.Check.RANGE, 20, 10, 0);
        faults.check(2, Fault.Check.STEP, 20, 10, 0);

        assertThat(faults.open())
                .extracting(Fault::check)
                .containsExactly(Fault.Check.SPIKE, Fault.Check.RANGE, Fault.Check.STEP);
    }

    @Test
    void anAllowanceRaisesTheLimitOfAnErrorButNotOfARun() {
        Faults young = new Faults(Fault.Scope.CELL, LIMITS, (place, limit) -> 3 * limit);
        young.check(0, Fault.Check.SPIKE, 20, 10, 0);
        young.check(1, Fault.Check.STUCK, 20, 10, 0);

        assertThat(young.open()).extracting(Fault::place).containsExactly(1);
    }

    @Test
    void aFaultGoesOnOffendingBelowItsLimitWhileItIsOutsideItsBand() {
        faults.carry(RISE, 9, 1, 0);

        assertThat(faults.open().get(0).slabs()).isEqualTo(4);
        assertThat(faults.open().get(0).strength()).isCloseTo(1.5, within(0.01));
        assertThat(faults.back()).isEmpty();
    }

    @Test
    void aGrossFaultEndsWithItsFirstOrdinarySlab() {
        faults.carry(RISE, 0, 0.1f, 0);

        assertThat(faults.open()).isEmpty();
        assertThat(faults.back()).containsExactly(0);
    }

    @Test
    void aMildFaultEndsOnlyOnceTheErrorsInsideItsBandAddUp() {
        float error = RISE.band() - 0.4f * Sigmas.SLIGHT;
        List<Fault> open = List.of(RISE);
        for (int slab = 0; slab < 2; slab++) {
            open = carried(open.get(0), error);
            assertThat(open).singleElement().matches(fault -> !fault.offends());
        }

        assertThat(carried(open.get(0), error)).isEmpty();
    }

    @Test
    void aGapLeavesAFaultOpenButIsNoOffence() {
        assertThat(carried(RISE, NaN)).singleElement().matches(fault -> !fault.offends() && fault.doubt() == 0);
    }

    @Test
    void aGapThatIsTooLongIsAFaultUntilAValueComes() {
        faults.checkRun(0, -1000, MadeMemory.envelope(1000, 0), 0);
        Fault gap = faults.open().get(0);
        Faults longer = none();
        longer.carryRun(gap, -1001, 0);
        Faults over = none();
        over.carryRun(gap, 0, 0);

        assertThat(gap.check()).isEqualTo(Fault.Check.MISSING);
        assertThat(longer.has(0)).isTrue();
        assertThat(over.has(0)).isFalse();
    }

    private static List<Fault> carried(Fault fault, float error) {
        Faults next = none();
        next.carry(fault, error, 1, 0);
        return next.open();
    }

    private static Faults none() {
        return new Faults(Fault.Scope.CELL, LIMITS, Faults.Allowance.NONE);
    }
}

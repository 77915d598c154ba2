package dev.slabwatch.model.internal.score;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.internal.decide.AlertRules;
import dev.slabwatch.model.internal.decide.Decider;
import dev.slabwatch.model.internal.learn.WarmStream;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ObjIntConsumer;
import org.junit.jupiter.api.Test;

/** Each check finds the kind of fault that it is for. Only the first cell is ever at fault. */
class CellChecksTest {
    private static final int PAST_SLABS = 1200;

    private String period = "none";
    private final SplittableRandom random = new SplittableRandom(1);
    private ObjIntConsumer<double[]> habit = (values, t) -> {};

    @Test
    void noiseIsNoFault() {
        assertThat(firstCheck((values, t) -> {})).isEmpty();
    }

    @Test
    void oneWildValueIsASpike() {
        assertThat(firstCheck((values, t) -> values[0] += t == 0 ? 60 : 0)).contains(Fault.Check.SPIKE);
    }

    @Test
    void aChangeThatLastsIsAStepEvenInACellThatOftenSpikesFurther() {
        habit = (values, t) -> values[0] += random.nextInt(25) == 0 ? 60 : 0;

        assertThat(firstCheck((values, t) -> values[0] += 40)).contains(Fault.Check.STEP);
    }

    @Test
    void aCellThatOftenJumpsIsStillHeldToItsRange() {
        habit = (values, t) -> values[0] += t / 7 % 2 * 80;

        assertThat(firstCheck((values, t) -> values[0] = 10 + random.nextDouble()))
                .contains(Fault.Check.RANGE);
    }

    @Test
    void aCellThatLeavesTheOthersIsFoundByTheTensorView() {
        habit = (values, t) -> {
            double shared = random.nextDouble(-40, 40);
            for (int k = 0; k < values.length; k++) {
                values[k] += shared;
            }
        };

        assertThat(firstCheck((values, t) -> values[0] += 20)).contains(Fault.Check.TENSOR);
    }

    @Test
    void aLevelThatCreepsAwayIsADrift() {
        assertThat(firstCheck((values, t) -> values[0] += 0.1 * t)).contains(Fault.Check.DRIFT);
    }

    @Test
    void aRepeatedValueIsStuck() {
        assertThat(firstCheck((values, t) -> values[0] = 100.5)).contains(Fault.Check.STUCK);
    }

    @Test
    void aRunOfGapsIsMissing() {
        assertThat(firstCheck((values, t) -> values[0] = Double.NaN)).contains(Fault.Check.MISSING);
    }

    @Test
    void variationThatDiesAwayIsCalm() {
        assertThat(firstCheck((values, t) -> values[0] = 100 + 0.02 * (values[0] - 100)))
                .contains(Fault.Check.CALM);
    }

    @Test
    void aPeakThatDoesNotComeIsOverdue() {
        period = "auto";
        habit = (values, t) -> values[0] += t < PAST_SLABS && t % 50 == 25 ? 80 : 0;

        assertThat(firstCheck((values, t) -> {})).contains(Fault.Check.OVERDUE);
    }

    /** Learns the habit, and returns the check that first finds a fault in the 200 slabs after that, which also have this change. */
    private Optional<Fault.Check> firstCheck(ObjIntConsumer<double[]> change) {
        WarmStream stream = new WarmStream(period, 2, 3);
        Decider decider = new Decider(AlertRules.of(DetectorSettings.defaults()), stream.axes());
        for (int t = 0; t < PAST_SLABS + 200; t++) {
            double[] values = stream.ordinary();
            habit.accept(values, t);
            if (t >= PAST_SLABS) {
                change.accept(values, t - PAST_SLABS);
            }
            Decider.Shown slab = stream.show(values);
            if (t >= PAST_SLABS && !slab.seen().scores().faults().isEmpty()) {
                assertThat(slab.seen().scores().faults())
                        .extracting(Fault::place)
                        .containsExactly(0);
                return Optional.of(slab.seen().scores().faults().get(0).check());
            }
            stream.learn(slab, decider.verbs(slab.seen(), 0, () -> 0));
        }
        return Optional.empty();
    }
}

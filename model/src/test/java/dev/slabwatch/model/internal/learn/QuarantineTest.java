package dev.slabwatch.model.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.score.MadeScores;
import dev.slabwatch.model.internal.score.Scores;
import dev.slabwatch.model.internal.stream.Observation;
import org.junit.jupiter.api.Test;

class QuarantineTest {
    private static final Scores ODD = MadeScores.of(true);
    private static final Scores ORDINARY = MadeScores.of(false);

    private final Quarantine quarantine = new Quarantine();
    private long seq;

    @Test
    void eachOddSlabCountsButOnlyTheLatestAreKept() {
        pass(5, ODD, 3);

        assertThat(quarantine.run()).isEqualTo(5);
        assertThat(quarantine.slabs()).extracting(Observation::seq).containsExactly(2L, 3L, 4L);
    }

    @Test
    void anOrdinarySlabShortensARunAndAFewEndIt() {
        pass(LearnTuning.RUN_RELIEF + 1, ODD, 100);

        pass(1, ORDINARY, 100);
        assertThat(quarantine.run()).isEqualTo(1);
        assertThat(quarantine.slabs()).extracting(Observation::seq).containsExactly((long) LearnTuning.RUN_RELIEF);

        pass(1, ORDINARY, 100);
        assertThat(quarantine.run()).isZero();
        assertThat(quarantine.slabs()).isEmpty();
    }

    @Test
    void theSlabsOfAFaultAreKeptForAsLongAsItLastsThoughNoneIsOdd() {
        for (int slabs = 1; slabs <= 3; slabs++) {
            pass(1, MadeScores.of(false, MadeScores.fault(Fault.Scope.CELL, 0, slabs)), 100);
        }
        assertThat(quarantine.run()).isZero();
        assertThat(quarantine.slabs()).extracting(Observation::seq).containsExactly(0L, 1L, 2L);

        pass(1, ORDINARY, 100);
        assertThat(quarantine.slabs()).isEmpty();
    }

    @Test
    void aReleaseGivesTheSlabsAndEndsTheRun() {
        pass(2, ODD, 100);

        assertThat(quarantine.release()).extracting(Observation::seq).containsExactly(0L, 1L);
        assertThat(quarantine.runAfter(ODD)).isEqualTo(1);
    }

    private void pass(int slabs, Scores scores, int most) {
        for (int n = 0; n < slabs; n++) {
            quarantine.pass(WarmStream.observation(seq++, Slab.dense(Shape.of(1), new double[] {1})), scores, most, 0);
        }
    }
}

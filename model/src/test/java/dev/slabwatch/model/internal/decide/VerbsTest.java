package dev.slabwatch.model.internal.decide;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.internal.learn.WarmStream;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.score.MadeScores;
import java.util.BitSet;
import org.junit.jupiter.api.Test;

class VerbsTest {
    private static final int ADAPT_AFTER = 100;
    private static final Prediction SLAB = new WarmStream(2, 3).predictDeviations(new double[6]);

    @Test
    void anOrdinarySlabIsLearnedInFull() {
        assertThat(choose(0, ADAPT_AFTER)).isEqualTo(new Verbs(new BitSet(), new BitSet(), new BitSet(), false));
    }

    @Test
    void aFaultHoldsTheCellsOfItsPlace() {
        Verbs verbs = choose(0, ADAPT_AFTER, cell(1, ADAPT_AFTER - 1), MadeScores.fault(Fault.Scope.ROW, 1, 3));

        assertThat(verbs).isEqualTo(new Verbs(MadeScores.cells(1, 3, 4, 5), new BitSet(), new BitSet(), false));
        assertThat(choose(0, ADAPT_AFTER, MadeScores.fault(Fault.Scope.SLAB, 0, 1))
                        .held()
                        .cardinality())
                .isEqualTo(6);
    }

    @Test
    void aFaultThatHasLastedIsAcceptedWithThoseThatBeganAtAboutTheSameTime() {
        Verbs verbs = choose(0, ADAPT_AFTER, cell(0, ADAPT_AFTER), cell(1, ADAPT_AFTER - 2), cell(2, 10));

        assertThat(verbs).isEqualTo(new Verbs(MadeScores.cells(0, 1, 2), new BitSet(), MadeScores.cells(0, 1), true));
    }

    @Test
    void aRunOfOddSlabsThatHasLastedTakesEveryFaultWithIt() {
        assertThat(choose(ADAPT_AFTER - 1, ADAPT_AFTER, cell(2, 10)).lasted()).isFalse();
        assertThat(choose(ADAPT_AFTER, ADAPT_AFTER, cell(2, 10)).accepted()).isEqualTo(MadeScores.cells(2));
    }

    @Test
    void nothingIsAcceptedIfTheStreamIsNeverToAdapt() {
        Verbs verbs = choose(1L << 40, Integer.MAX_VALUE, cell(2, 1L << 40));

        assertThat(verbs).isEqualTo(new Verbs(MadeScores.cells(2), new BitSet(), new BitSet(), false));
    }

    @Test
    void theWindowIsGivenNeitherHeldNorIgnoredCells() {
        Verbs verbs = new Verbs(MadeScores.cells(1), MadeScores.cells(4), new BitSet(), false);

        assertThat(verbs.withheld()).isEqualTo(MadeScores.cells(1, 4));
        assertThat(verbs.held()).isEqualTo(MadeScores.cells(1));
    }

    private static Verbs choose(long oddRun, int adaptAfter, Fault... faults) {
        return Verbs.choose(SLAB, MadeScores.of(oddRun > 0, faults), oddRun, adaptAfter, fault -> adaptAfter);
    }

    private static Fault cell(int k, long slabs) {
        return MadeScores.fault(Fault.Scope.CELL, k, slabs);
    }
}

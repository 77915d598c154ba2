package dev.slabwatch.model.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RangeTest {
    private final Range range = MadeMemory.range(-2, 6);

    @Test
    void theEdgesAreWhereTheCellHasGoneInSeveralBlocks() {
        Ledger ledger = new Ledger(1);
        Range learned = new Range(ledger);
        for (int t = 0; t < 10 * MemoryTuning.FIRST_BLOCK_SLABS; t++) {
            learn(learned, t == 20 ? 100 : t % 2 == 0 ? 3 : 8);
            ledger.advance();
        }

        assertThat(learned.edge(0, false)).isEqualTo(3);
        assertThat(learned.edge(0, true)).isEqualTo(8);
        assertThat(learned.width(0)).isEqualTo(5);
        assertThat(learned.extreme(0, true)).isEqualTo(100);
    }

    @Test
    void theRangeStaysWhereItWasWhenARefitMovesTheCentre() {
        range.follow(new float[] {5});

        assertThat(range.edge(0, true)).isEqualTo(1);
        assertThat(range.edge(0, false)).isEqualTo(-7);
        assertThat(range.excess(new float[] {4})).containsExactly(3);
    }

    @Test
    void anExcessLastsFromItsSecondSlabOn() {
        assertThat(range.lasting(new float[] {4})).containsExactly(0);

        learn(range, 9);

        assertThat(range.lasting(new float[] {4})).containsExactly(3);
    }

    @Test
    void aCellIsAtARecordOnlyAboveItsUpperEdgeOrIfItHasNone() {
        assertThat(new Range(new Ledger(1)).isAtRecord(0)).isTrue();

        learn(range, 7);
        assertThat(range.isAtRecord(0)).isTrue();

        learn(range, -9);
        assertThat(range.isAtRecord(0)).isFalse();
    }

    private static void learn(Range range, float deviation) {
        float[] deviations = {deviation};
        range.learn(deviations, range.excess(deviations), MadeMemory.ORDINARY);
    }
}

package dev.slabwatch.model.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.internal.baseline.CellMapping;
import org.junit.jupiter.api.Test;

class LedgerTest {
    private final Ledger ledger = new Ledger(2);

    @Test
    void aNameAlwaysGivesTheSameRowWhichStartsAsZeros() {
        ledger.row("a")[1] = 4;

        assertThat(ledger.row("a")).containsExactly(0, 4);
        assertThat(ledger.row("b")).containsExactly(0, 0);
    }

    @Test
    void rowsAndEnvelopesComeBackFromTheSavedState() {
        ledger.row("a")[1] = 4;
        fillBlock(ledger, "e", 3, 5);

        Ledger restored = new Ledger(ledger.state());

        assertThat(restored.row("a")).containsExactly(0, 4);
        assertThat(restored.envelope("e").eitherFar()).containsExactly(3, 5);
    }

    @Test
    void onANewGridEachSeriesKeepsItsOwnFiguresAndANewOneHasNone() {
        ledger.row("a")[1] = 4;
        fillBlock(ledger, "e", 3, 5);

        Ledger moved = ledger.mapped(new CellMapping(new int[] {1, -1, 0}));

        assertThat(moved.series()).isEqualTo(3);
        assertThat(moved.row("a")).containsExactly(4, 0, 0);
        assertThat(moved.envelope("e").eitherFar()).containsExactly(5, 0, 3);
    }

    @Test
    void onlyTheEnvelopesThatAnotherLedgerHasFilledAreTakenOver() {
        fillBlock(ledger, "filled", 1, 1);
        fillBlock(ledger, "empty", 2, 2);
        Ledger other = new Ledger(2);
        fillBlock(other, "filled", 8, 9);
        other.envelope("empty");
        other.row("a")[0] = 7;

        Ledger merged = ledger.withEnvelopesOf(other);

        assertThat(merged.envelope("filled").eitherFar()).containsExactly(8, 9);
        assertThat(merged.envelope("empty").eitherFar()).containsExactly(2, 2);
        assertThat(merged.row("a")).containsExactly(0, 0);
    }

    private static void fillBlock(Ledger ledger, String name, float... values) {
        ledger.envelope(name).observe(values);
        for (int t = 0; t < MemoryTuning.FIRST_BLOCK_SLABS; t++) {
            ledger.advance();
        }
    }
}

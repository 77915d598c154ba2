package dev.slabwatch.model.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.internal.kernels.Rows;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Of 33 series that are given the same values, whole vectors do the first and the plain loops do the last. */
class VectorTwinsTest {
    private static final int SERIES = 33;

    @Test
    void variationAndEnvelopesAreTheSameToTheBitInBoth() {
        Ledger ledger = new Ledger(SERIES);
        Variation variation = new Variation(ledger);
        Envelope envelope = ledger.envelope("positions");
        SplittableRandom random = new SplittableRandom(1);
        for (int slab = 0; slab < 2000; slab++) {
            float noise = slab % 500 < 400 ? 1 : 0.01f;
            float[] positions = Rows.filled(SERIES, slab % 97 < 10 ? Float.NaN : noise * (float) random.nextGaussian());
            float[] changes = variation.changes(positions, Rows.filled(SERIES, slab % 13 == 0 ? 1 : 0));
            float[] learned = slab % 31 == 0 ? Rows.filled(SERIES, Float.NaN) : changes;
            variation.learn(positions, changes, learned, Rows.filled(SERIES, 1), slab);
            envelope.observe(positions);
            ledger.advance();

            ledger.state()
                    .rows()
                    .forEach((name, row) -> assertThat(Float.floatToIntBits(row.array()[0]))
                            .as(name)
                            .isEqualTo(Float.floatToIntBits(row.array()[SERIES - 1])));
            assertThat(Float.floatToIntBits(envelope.reach(0, true)))
                    .isEqualTo(Float.floatToIntBits(envelope.reach(SERIES - 1, true)));
        }
        assertThat(variation.calmest(0)).isGreaterThan(10);
        assertThat(envelope.far(0, false)).isBetween(2f, 4f);
    }
}

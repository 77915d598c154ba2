package dev.slabwatch.model.internal.predict;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.IdentityHashMap;
import org.junit.jupiter.api.Test;

class SubspaceTest {
    private final Subspace subspace =
            new Subspace(new float[][] {{1, 2, 3, 4}}, new float[] {2, 3, 4, 5}, new float[] {1, 1, 1, 1});

    @Test
    void rowsThatShareTheirGapsArePredictedAsEachWouldBeAlone() {
        float[][] rows = {{1, NaN, 3, 4}, {2, NaN, 5, 9}, {-1, NaN, -3, -5}, {1, 2, NaN, 4}, {1, 2, 3, 4}};
        IdentityHashMap<float[], float[]> together = new IdentityHashMap<>();
        subspace.predictEach(rows, true, (row, predicted) -> together.put(row, predicted.clone()));

        assertThat(together).hasSize(rows.length);
        // The other cells give the loading (1 + 9 + 16) / (1 + 9 + 16 + 1), which the gap's own entry doubles.
        assertThat(together.get(rows[0])[1]).isCloseTo(2 * 26 / 27f, within(1e-4f));
        for (float[] row : rows) {
            subspace.predictEach(
                    new float[][] {row},
                    true,
                    (same, alone) -> assertThat(together.get(row)).containsExactly(alone, within(1e-4f)));
        }
    }
}

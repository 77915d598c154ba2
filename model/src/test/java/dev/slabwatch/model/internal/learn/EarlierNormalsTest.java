package dev.slabwatch.model.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.Normals;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import dev.slabwatch.model.internal.predict.SlabValues;
import dev.slabwatch.model.internal.score.MadeScores;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The cells are now centred on 100. */
class EarlierNormalsTest {
    private static final long UNTIL = 1000;

    private final EarlierNormals earlier = new EarlierNormals(List.of());

    @Test
    void aCellIsReturningIfItIsOrdinaryUnderItsEarlierNormalAndNearerToThat() {
        earlier.remember(normal(20, 0, 1));
        earlier.remember(normal(99.5, 2, 3));

        assertThat(returning(20.5, 40, 99.6, 99.9, 20)).isEqualTo(MadeScores.cells(0, 2));
    }

    @Test
    void aReturnIsCertainAfterAFewSlabsInARowAndIsThenForgotten() {
        earlier.remember(normal(20, 0));
        stayUnsure(false, 20.5);
        assertThat(learn(false, 100)).isEmpty();
        stayUnsure(false, 20.5);

        Recovery back = learn(false, 20.5).orElseThrow();

        assertThat(back.normals().cells().array()).containsExactly(0);
        assertThat(back.normals().centres().array()).containsExactly(20);
        assertThat(back.deviation(0)).isEqualTo(1);
        assertThat(earlier.isEmpty()).isTrue();
    }

    @Test
    void aReturnDiscardsTheNormalsThatCameLaterButNotOlderOnes() {
        earlier.remember(normal(10, 0));
        earlier.remember(normal(30, 0));
        earlier.remember(normal(60, 0));
        stayUnsure(false, 30);

        assertThat(learn(false, 30)).isPresent();
        assertThat(returning(60).isEmpty()).isTrue();
        assertThat(returning(10).get(0)).isTrue();
    }

    @Test
    void cellsThatReturnTogetherWaitUntilMostOfThemAreBack() {
        earlier.remember(normal(20, 0, 1, 2));
        stayUnsure(true, 20, 100, 100);
        stayUnsure(true, 20, 20, 100);

        assertThat(learn(true, 20, 20, 100).orElseThrow().normals().cells().array())
                .containsExactly(0, 1);
    }

    @Test
    void onlyTheLatestNormalsAreKept() {
        for (int n = 0; n <= LearnTuning.EARLIER_NORMALS; n++) {
            earlier.remember(normal(-100.0 * n, 0));
        }

        assertThat(returning(0).isEmpty()).isTrue();
        assertThat(returning(-100).get(0)).isTrue();
    }

    @Test
    void aNormalFollowsItsCellsToANewGridUntilItIsTooOld() {
        earlier.remember(normal(20, 0, 1));

        earlier.follow(new CellMapping(new int[] {-1, -1, 1}), UNTIL - 1);
        assertThat(returning(20, 20, 20)).isEqualTo(MadeScores.cells(2));

        earlier.follow(CellMapping.IDENTITY, UNTIL);
        assertThat(earlier.isEmpty()).isTrue();
    }

    /** Learns one slab fewer than a return needs. */
    private void stayUnsure(boolean together, double... values) {
        for (int slab = 1; slab < MemoryTuning.LASTING_SLABS; slab++) {
            assertThat(learn(together, values)).isEmpty();
        }
    }

    private Optional<Recovery> learn(boolean together, double... values) {
        return earlier.learn(MadeScores.values(values), returning(values), together);
    }

    private BitSet returning(double... values) {
        SlabValues slab = MadeScores.values(values);
        BitSet cells = new BitSet();
        earlier.markReturning(slab, k -> slab.baseline().deviation(k, values[k]), cells);
        return cells;
    }

    /** Returns a normal in which these cells were within about 0.5 of this centre. */
    private static EarlierNormal normal(double centre, int... cells) {
        Normals normals = new Normals(
                new SavedArray<>(cells),
                new SavedArray<>(IntStream.of(cells).mapToDouble(k -> centre).toArray()),
                new SavedArray<>(IntStream.of(cells).mapToDouble(k -> 1).toArray()));
        return new EarlierNormal(
                UNTIL,
                normals,
                new SavedArray<>(Rows.filled(cells.length, 1)),
                new SavedArray<>(new int[cells.length]));
    }
}

package dev.slabwatch.model.internal.memory;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.ColumnQuantiles.Rank;
import org.junit.jupiter.api.Test;

class BlockMaximaTest {
    private static final BlockMaxima.Limits UNMERGED = new BlockMaxima.Limits(100, 0, 1, 100);
    private static final Rank LARGEST = new Rank(1, 0);

    @Test
    void aMemoryThatWasSavedWithMoreBlocksKeepsItsNewestOnes() {
        BlockMaxima.State saved = fed(UNMERGED, 1, 9, 1, 2, 3).state();
        BlockMaxima merging = new BlockMaxima(new BlockMaxima.Limits(4, 0, 8, 4), saved);
        merging.observe(new float[] {5}, 1);
        merging.advance();

        assertThat(merging.quantiles(new Rank(0, 0), LARGEST)).isDeepEqualTo(new float[][] {{2}, {5}});
    }

    @Test
    void aBlockKeepsItsLargestValueAndCountsOnlyOnceItIsFull() {
        BlockMaxima maxima = fed(UNMERGED, 3, 2, 7);
        assertThat(maxima.quantiles(LARGEST)[0]).containsExactly(NaN);

        maxima.observe(new float[] {NaN}, 1);

        assertThat(maxima.advance()).isTrue();
        assertThat(maxima.quantiles(LARGEST)[0]).containsExactly(7);
    }

    @Test
    void neighboursMergeIntoBlocksOfTwiceTheLength() {
        BlockMaxima maxima = fed(new BlockMaxima.Limits(4, 0, 8, 4), 1, NaN, 5, 3, 2);

        assertThat(maxima.length()).isEqualTo(2);
        assertThat(maxima.blocks()).isEqualTo(2);
        assertThat(maxima.quantiles(new Rank(0, 0), LARGEST)).isDeepEqualTo(new float[][] {{3}, {5}});
    }

    @Test
    void theOldestBlocksCanBeDroppedBeforeAMerge() {
        assertThat(fed(new BlockMaxima.Limits(4, 2, 8, 4), 1, 9, 8, 3, 2).largest(0))
                .isEqualTo(3);
    }

    @Test
    void atTheLongestLengthTheOldestBlockIsForgotten() {
        BlockMaxima maxima = fed(new BlockMaxima.Limits(2, 0, 1, 3), 1, 9, 1, 2, 3);

        assertThat(maxima.blocks()).isEqualTo(3);
        assertThat(maxima.largest(0)).isEqualTo(3);
    }

    @Test
    void noQuantileReachesTheDiscountedBlocks() {
        BlockMaxima maxima = fed(UNMERGED, 1, 1, 100, 2, 50, 3);

        assertThat(maxima.quantiles(new Rank(0.25, 2), new Rank(1, 2))).isDeepEqualTo(new float[][] {{2}, {3}});
        assertThat(maxima.quantiles(new Rank(maxima.shareOfLargest(2), 0))[0]).containsExactly(50);
    }

    @Test
    void aQuantileCanLeaveOutEveryBlockThatHoldsOneOfTheLatestSlabs() {
        BlockMaxima maxima = fed(UNMERGED, 2, 1, 1, 2, 2, 3, 3, 4, 4);

        assertThat(maxima.quantile(0, new Rank(1, 0), 3)).isEqualTo(2);
        assertThat(maxima.quantile(0, new Rank(1, 0), 7)).isNaN();
    }

    @Test
    void aFinishedMaximumIsRoundedByLessThanFourInAThousand() {
        for (float value : new float[] {1.0038f, 1.0041f, -123.456f, 7.7e-20f}) {
            assertThat(fed(UNMERGED, 1, value).largest(0)).isCloseTo(value, withinPercentage(0.4));
        }
    }

    @Test
    void aRatePerSlabAndAShareOfBlocksFollowFromEachOther() {
        BlockMaxima maxima = fed(UNMERGED, 2);

        assertThat(maxima.shareOfBlocks(0.1)).isCloseTo(0.81, within(1e-12));
        assertThat(maxima.ratePerSlab(0.81)).isCloseTo(0.1, within(1e-12));
    }

    @Test
    void onANewGridAFigureKeepsItsMaximaAndANewOneHasNone() {
        BlockMaxima.State moved = fed(UNMERGED, 1, 4, 6).mapped(new CellMapping(new int[] {-1, 0}));

        assertThat(new BlockMaxima(UNMERGED, moved).quantiles(LARGEST)[0]).containsExactly(NaN, 6);
    }

    /** Returns the memory of one figure that has had these values, in blocks that start at this length. */
    private static BlockMaxima fed(BlockMaxima.Limits limits, int length, float... values) {
        BlockMaxima maxima = new BlockMaxima(
                limits,
                new BlockMaxima.State(
                        new SavedArray<>(new short[0]),
                        new SavedArray<>(new float[] {Float.NEGATIVE_INFINITY}),
                        length,
                        0));
        for (float value : values) {
            maxima.observe(new float[] {value}, 1);
            maxima.advance();
        }
        return maxima;
    }
}

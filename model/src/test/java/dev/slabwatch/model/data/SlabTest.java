package dev.slabwatch.model.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.LongStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class SlabTest {
    private static final Shape SHAPE = Shape.of(2, 3);

    @Test
    void aShapeNeedsOneToThreeAxesWithCells() {
        assertMalformed(() -> Slab.dense(Shape.of(), new double[1]), "this one has 0");
        assertMalformed(() -> Slab.dense(Shape.of(1, 1, 1, 1), new double[1]), "this one has 4");
        assertMalformed(() -> Slab.dense(Shape.of(2, 0), new double[0]), "2×0 has no cells");
        assertMalformed(() -> Shape.of(2, -1), "negative length -1");
        assertRefused(
                () -> Shape.of(1 << 30, 1 << 30, 1 << 30), RefusedSlabException.Kind.OVER_LIMIT, "too many cells");
    }

    @Test
    void valuesMustMatchTheShape() {
        assertMalformed(() -> Slab.dense(SHAPE, new double[5]), "2×3 needs 6 values, but there are 5");
        assertMalformed(() -> Slab.bytes(SHAPE, new byte[7]), "there are 7");
        assertMalformed(() -> Slab.sparse(SHAPE, new long[] {6}, new double[1]), "cell number 6 is outside");
        assertMalformed(() -> Slab.sparse(SHAPE, new long[2], new double[1]), "2 cells but 1 values");
        assertMalformed(() -> SHAPE.cell(0, 3), "[0, 3] is outside the shape 2×3");
    }

    @Test
    void anInfiniteCellIsNamedEvenIfOnlyItsSumIsInfinite() {
        RefusedSlabException.Kind infinite = RefusedSlabException.Kind.INFINITE;
        assertRefused(
                () -> Slab.dense(SHAPE, new double[] {0, 0, 0, 0, Double.NEGATIVE_INFINITY, 0}), infinite, "[1, 1]");
        assertRefused(() -> Slab.sparse(SHAPE, new long[] {2, 2}, new double[] {1e308, 1e308}), infinite, "[0, 2]");
        assertRefused(
                () -> Slab.named(List.of(List.of("b", "a")), new double[] {Double.POSITIVE_INFINITY, 1}),
                infinite,
                "[b]");
    }

    @Test
    void namesMustCoverEachPositionOnce() {
        Slab slab = Slab.dense(Shape.of(2), new double[2]);
        assertMalformed(() -> slab.withNames(List.of()), "0 lists");
        assertMalformed(() -> slab.withNames(List.of(List.of("a"))), "2 positions but 1 names");
        assertMalformed(() -> slab.withNames(List.of(List.of("a", "a"))), "\"a\" twice");
        assertMalformed(() -> Slab.named(List.of(List.of("a")), new double[2]), "2 values but 1 names");
    }

    @Test
    void repeatsAddUpToTheSameBitsInAnyOrder() {
        double[] one = Slab.sparse(SHAPE, new long[] {4, 1, 4, 4}, new double[] {0.1, 7, 0.2, 0.3})
                .toArray();
        double[] other = Slab.sparse(SHAPE, new long[] {4, 4, 4, 1}, new double[] {0.3, 0.2, 0.1, 7})
                .toArray();
        assertThat(one).isEqualTo(other).containsExactly(new double[] {0, 7, 0, 0, 0.6, 0}, within(1e-12));
    }

    @Test
    void namedCellsLieOnSortedAxes() {
        Slab slab = Slab.named(List.of(List.of("b", "a"), List.of("x", "y")), new double[] {1, 2});
        assertThat(slab.names()).containsExactly(List.of("a", "b"), List.of("x", "y"));
        assertThat(slab.toArray()).containsExactly(0, 2, 1, 0);
    }

    @Test
    void bytesAreUnsigned() {
        assertThat(Slab.bytes(Shape.of(2), new byte[] {-1, 3}).toArray()).containsExactly(255, 3);
    }

    @Test
    void neighbouringCellsJoinIntoRuns() {
        Runs runs = Runs.ofCells(2, 3, 4, 9);
        assertThat(runs.pairs()).containsExactly(2, 3, 9, 1);
        assertThat(runs.count()).isEqualTo(4);
        assertThat(LongStream.range(0, 12).filter(runs::contains)).containsExactly(2L, 3L, 4L, 9L);
    }

    private static void assertMalformed(ThrowingCallable making, String words) {
        assertRefused(making, RefusedSlabException.Kind.MALFORMED, words);
    }

    private static void assertRefused(ThrowingCallable making, RefusedSlabException.Kind kind, String words) {
        assertThatThrownBy(making)
                .hasMessageContaining(words)
                .isInstanceOfSatisfying(
                        RefusedSlabException.class,
                        refusal -> assertThat(refusal.kind()).isEqualTo(kind));
    }
}

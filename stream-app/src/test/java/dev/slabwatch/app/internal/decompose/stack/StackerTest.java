package dev.slabwatch.app.internal.decompose.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.Tensor;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StackerTest {
    private static final Heap SMALL = new Heap(1 << 20);
    private static final float MISSING = Float.NaN;

    private final Notes notes = new Notes(note -> {});

    @Test
    void anAbsentNameIsZeroInASparseSlabAndMissingInADenseOne() {
        NamedTensor data = stack(List.of(
                Slab.named(List.of(List.of("10", "2")), new double[] {1, 2}).withTime(5),
                Slab.dense(Shape.of(2), new double[] {3, 4}).withNames(List.of(List.of("7", "2")))));

        assertThat(data.names()).containsExactly(List.of("2", "7", "10"));
        assertThat(data.tensor().slabs()[0]).containsExactly(2, 0, 1);
        assertThat(data.tensor().slabs()[1]).containsExactly(4, 3, MISSING);
        assertThat(data.stamps().get(0).time()).hasValue(5);
    }

    @Test
    void theMissingValueIsRecognisedInSinglePrecisionToo() {
        Slab slab = Slab.dense(Shape.of(3), new double[] {-999.9, -999.9f, 1});
        assertThat(stack(List.of(slab), "missing-value=-999.9").tensor().slabs()[0])
                .containsExactly(MISSING, MISSING, 1);
    }

    @Test
    void aLargeSparseTensorHoldsOnlyTheCellsThatOccur() {
        Shape shape = Shape.of(100_000, 100_000);
        Tensor tensor = stack(List.of(
                        Slab.sparse(shape, new long[] {9_000_000_000L, 4}, new double[] {1, 2}),
                        Slab.sparse(shape, new long[] {7}, new double[] {3})))
                .tensor();

        assertThat(tensor.grid()).isEqualTo(Grid.listed(shape, new long[] {4, 7, 9_000_000_000L}));
        assertThat(tensor.slabs()).isDeepEqualTo(new float[][] {{2, 0, 1}, {0, 3, 0}});
    }

    @Test
    void aTensorBeyondTheHeapIsRefusedWithItsWholeSize() {
        Slab slab = Slab.dense(Shape.of(256, 256), new double[256 * 256]);
        assertThatThrownBy(
                        () -> stack(IntStream.range(0, 20).mapToObj(seq -> slab).toList()))
                .isInstanceOf(Failure.class)
                .hasMessageContainingAll("20 slabs of 65536 cells", "5 MB", "-Xmx");
    }

    @Test
    void aSlabOfAnotherShapeIsSkippedUnlessMostAre() {
        Slab two = Slab.dense(Shape.of(2), new double[] {1, 2});
        Slab three = Slab.dense(Shape.of(3), new double[] {1, 2, 3});

        assertThat(stack(List.of(two, three, two)).skipped()).isEqualTo(1);
        assertThat(notes.all().get(0).message()).contains("the shape 3, but the first has the shape 2");
        assertThatThrownBy(() -> stack(List.of(three, two, two))).hasMessageContaining("most slabs differ");
    }

    @ParameterizedTest
    @CsvSource({"NONE, 7", "SQRT, 2.6457513", "LOG, 2.0794415", "LOG2, 3.8073549"})
    void aTransformKeepsZeroAndCanBeUndone(Transform transform, double ofSeven) {
        assertThat(transform.apply(0)).isZero();
        assertThat(transform.apply(7)).isCloseTo(ofSeven, within(1e-6));
        assertThat(transform.undo(ofSeven)).isCloseTo(7, within(1e-5));
    }

    private NamedTensor stack(List<Slab> slabs, String... settings) {
        var rest = slabs.iterator();
        return new Stacker(Samples.config(settings).forStream("s"), Transform.NONE, notes, SMALL)
                .read(() -> rest.hasNext()
                        ? Optional.of(new FileEntry.Good("here", Optional.empty(), rest.next()))
                        : Optional.empty());
    }
}

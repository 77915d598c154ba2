package dev.slabwatch.model.internal.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.kind.DenseSlabs;
import dev.slabwatch.model.internal.stream.ModelConfig;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AlignerTest {
    private static final Slab FIRST = named("a", "b");

    private final Aligner aligner = new Aligner(
            new DenseSlabs(), ModelConfig.of(DetectorSettings.defaults().with("max-names", "3")), FIRST);
    private long seq;

    @Test
    void aSlabThatIsOlderThanTheNewestIsLateAndNotLearned() {
        IntStream.range(0, 10)
                .forEach(second -> assertThat(at(second).isLearnable()).isTrue());

        Aligned older = at(5);
        assertThat(older.late()).isTrue();
        assertThat(older.isLearnable()).isFalse();
        assertThat(at(10).late()).isFalse();
    }

    @Test
    void aSlabKnowsTheOneBeforeItSoThatCountersCanBeReadAsChanges() {
        Aligned first = at(0);

        assertThat(first.observation().before()).isNull();
        assertThat(at(1).observation().before()).isEqualTo(first.observation().own());
    }

    @Test
    void oneTimeFarAheadMakesNoLaterSlabLate() {
        IntStream.range(0, 10).forEach(this::at);
        at(1_000_000);

        assertThat(at(10).late()).isFalse();
    }

    @Test
    void aClockThatWasSetBackIsBelievedInTheEnd() {
        IntStream.range(1000, 1010).forEach(this::at);

        assertThat(IntStream.range(0, 200).filter(second -> at(second).late())).hasSize(AlignTuning.MOST_LATE_SLABS);
    }

    @Test
    void knownNamesKeepTheirPositionsAndANewOneIsAdded() {
        at(0);
        aligner.align(seq++, 1000, named("b", "a"));
        assertThat(aligner.axes().shape()).isEqualTo(Shape.of(2));

        aligner.align(seq++, 2000, named("c", "a"));
        assertThat(aligner.axes().shape()).isEqualTo(Shape.of(3));
    }

    @Test
    void aSlabWithTooManyNamesIsRefusedAndChangesNothing() {
        at(0);

        assertThatThrownBy(() -> aligner.align(seq, 1000, named("a", "b", "c", "d")))
                .isInstanceOf(RefusedSlabException.class)
                .hasMessageContaining("max-names is 3");
        assertThat(aligner.axes().shape()).isEqualTo(Shape.of(2));
    }

    private Aligned at(int second) {
        return aligner.align(seq++, 1000L * second, FIRST);
    }

    private static Slab named(String... names) {
        return Slab.named(List.of(List.of(names)), new double[names.length]);
    }
}

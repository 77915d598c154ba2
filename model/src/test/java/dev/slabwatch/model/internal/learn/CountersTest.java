package dev.slabwatch.model.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.Differencing;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.ModelConfig;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CountersTest {
    private static final int SLABS = 200;
    private static final GridLayout PLAIN =
            new GridLayout(Axes.of(slab(0), 1), ModelConfig.of(DetectorSettings.defaults()), Grid.full(Shape.of(1)), 0);
    private static final GridLayout COUNTER = PLAIN.with(new Differencing(BitSet.valueOf(new long[] {1}), 0));

    @Test
    void aCellThatOnlyRisesIsReadAsItsChange() {
        GridLayout layout = Counters.differenced(PLAIN, PLAIN, window(t -> 7.0 * t), true, k -> true);

        Observation next =
                WarmStream.observation(SLABS + 1, slab(2009)).after(WarmStream.observation(SLABS, slab(2000)));
        assertThat(layout.read(next).get(0)).isEqualTo(9);
    }

    @Test
    void aCounterMayHaveGapsAndStartAgainFromZero() {
        assertThat(isCounter(PLAIN, t -> t % 9 == 0 ? Double.NaN : 7.0 * (t % 120)))
                .isTrue();
    }

    @Test
    void aHeapThatIsCollectedDownToWhatIsInUseIsNoCounter() {
        assertThat(isCounter(PLAIN, t -> 300 + 7.0 * (t % 120))).isFalse();
    }

    @Test
    void aCellThatFallsOnceOrStandsStillDoesNotBecomeACounterButStaysOne() {
        IntToDoubleFunction falls = t -> 7.0 * t - (t < 100 ? 0 : 10);

        assertThat(isCounter(PLAIN, falls)).isFalse();
        assertThat(isCounter(COUNTER, falls)).isTrue();
        assertThat(isCounter(PLAIN, t -> 50)).isFalse();
        assertThat(isCounter(COUNTER, t -> 50)).isTrue();
    }

    @Test
    void aCounterThatKeepsFallingIsReadAsItIsAgain() {
        assertThat(isCounter(COUNTER, t -> 1000 + t % 5)).isFalse();
    }

    @Test
    void aGaugeThatClimbsWhereItHasBeenBeforeIsNoCounter() {
        GridLayout layout = Counters.differenced(PLAIN, PLAIN, window(t -> 7.0 * t), true, k -> false);

        assertThat(layout.differencing().isCounter(0)).isFalse();
    }

    @Test
    void betweenReviewsEveryCellIsReadAsBefore() {
        assertThat(Counters.differenced(PLAIN, PLAIN, window(t -> 7.0 * t), false, k -> true)
                        .differencing()
                        .isCounter(0))
                .isFalse();
        assertThat(Counters.differenced(PLAIN, COUNTER, window(t -> 1000 + t % 5), false, k -> true)
                        .differencing()
                        .isCounter(0))
                .isTrue();
    }

    @Test
    void anOlderStreamIsReviewedOnceInAWindow() {
        assertThat(Counters.isReviewDue(1000, 1499, 1000, 500)).isFalse();
        assertThat(Counters.isReviewDue(1000, 1500, 1001, 500)).isTrue();
    }

    private static boolean isCounter(GridLayout last, IntToDoubleFunction value) {
        return Counters.differenced(PLAIN, last, window(value), true, k -> true)
                .differencing()
                .isCounter(0);
    }

    private static List<Observation> window(IntToDoubleFunction value) {
        return IntStream.range(0, SLABS)
                .mapToObj(t -> WarmStream.observation(t, slab(value.applyAsDouble(t))))
                .toList();
    }

    private static Slab slab(double value) {
        return Slab.dense(Shape.of(1), new double[] {value});
    }
}

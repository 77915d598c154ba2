package dev.slabwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.decide.Steering;
import dev.slabwatch.model.internal.pipeline.StreamDetector;
import dev.slabwatch.model.internal.state.CheckpointMapper;
import dev.slabwatch.model.settings.Settings;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Saved state is a value, so comparing it with what is read back shows any field that the mapper leaves out. */
class SavedStateTest {
    @Test
    void everyArrayInSavedStateIsASavedArray() {
        Set<Type> types = new HashSet<>();
        gather(StreamDetector.State.class, types);
        gather(Steering.State.class, types);

        assertThat(types).hasSizeGreaterThan(50).noneMatch(type -> type instanceof Class<?> plain && plain.isArray());
    }

    @Test
    void aStreamWithCyclesPeaksACounterAndANewNormalIsReadBackEqual() {
        Feed feed = Feed.gaussian(1, 900, 4, 3)
                .set(0, 900, (t, k) -> 7.0 * t + t % 3, 0)
                .add(0, 900, (t, k) -> k == 1 && t % 17 == 0 ? 90 : 0)
                .addTo(5, 700, 900, 200);

        assertReadBackEqual(feed.slabs(), Feed.settings());
    }

    @Test
    void namedSlabsWithASetPeriodAreReadBackEqual() {
        List<Slab> slabs = Feed.poisson(2, 30, 200, 3).slabs().stream()
                .map(slab -> slab.withNames(List.of(List.of("c", "a", "b"))))
                .toList();

        assertReadBackEqual(slabs, Feed.settings("period=6"));
    }

    @Test
    void framesAreReadBackEqual() {
        assertReadBackEqual(Feed.room(3, 60).slabs(), Feed.settings());
    }

    @Test
    void aLargeGraphIsReadBackEqual() {
        SplittableRandom random = new SplittableRandom(4);
        List<Slab> slabs = IntStream.range(0, 90)
                .mapToObj(t -> Slab.sparse(
                        Shape.of(300, 300),
                        LongStream.range(0, 30)
                                .map(n -> n < 15 ? 1000 * n : 20_000 + random.nextInt(70_000))
                                .toArray(),
                        random.ints(30, 1, 9).asDoubleStream().toArray()))
                .toList();

        assertReadBackEqual(slabs, Feed.settings());
    }

    private static void assertReadBackEqual(List<Slab> slabs, Settings settings) {
        StreamDetector detector = StreamDetector.startingWith(slabs.get(0), settings, Solvers::of);
        Steering steering = new Steering(Steering.State.NONE);
        for (int seq = 0; seq < slabs.size(); seq++) {
            detector.step(seq, seq * Feed.HOUR, slabs.get(seq), Legend.NONE, steering);
            if (seq % 7 == 0) {
                StreamDetector.State state = detector.state();
                Checkpoint checkpoint = new Checkpoint(
                        Checkpoint.VERSION,
                        seq + 1,
                        "",
                        state.retained(),
                        CheckpointMapper.toParts(state, ZoneOffset.UTC));
                assertThat(CheckpointMapper.fromParts(checkpoint, ZoneOffset.UTC))
                        .as("after slab %d", seq)
                        .isEqualTo(state);
            }
        }
        assertThat(detector.isWarm()).isTrue();
    }

    /** Adds a type, and all the types that it holds outside a {@link SavedArray}. */
    private static void gather(Type type, Set<Type> types) {
        if (!types.add(type)) {
            return;
        }
        if (type instanceof ParameterizedType generic && generic.getRawType() != SavedArray.class) {
            Stream.of(generic.getActualTypeArguments()).forEach(argument -> gather(argument, types));
        } else if (type instanceof Class<?> plain && plain.isRecord()) {
            Stream.of(plain.getRecordComponents())
                    .map(RecordComponent::getGenericType)
                    .forEach(part -> gather(part, types));
        } else if (type instanceof Class<?> plain && plain.isSealed()) {
            Stream.of(plain.getPermittedSubclasses()).forEach(kind -> gather(kind, types));
        }
    }
}

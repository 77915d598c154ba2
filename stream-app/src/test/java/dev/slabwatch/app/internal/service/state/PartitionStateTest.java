package dev.slabwatch.app.internal.service.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Rules;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.intake.Arrival;
import dev.slabwatch.app.internal.orders.OrderLog;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.internal.state.CheckpointCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PartitionStateTest {
    private static final List<Slab> SLABS = Samples.slabs(270, 1);

    private final KeyValueStore<Bytes, byte[]> store =
            Stores.inMemoryKeyValueStore("test").get();
    private final StreamEntries entries = new StreamEntries(store, "a");
    private final DetectorCache cache = new DetectorCache(Long.MAX_VALUE);
    private Settings settings = DetectorSettings.defaults().with("window", "64").with("reshape-after", "3");
    private long nanos;
    private long nanosAStep;
    private final PartitionState state =
            new PartitionState(store, cache, stream -> settings, noOrders(settings), () -> nanos += nanosAStep);

    @Test
    void aStreamRestoredBeforeEverySlabIsJudgedAsAnUnbrokenOneIs() {
        Detector unbroken = new Detector(settings);
        for (Slab slab : SLABS) {
            state.close();
            assertThat(cache.bytes()).isZero();
            assertThat(judge("a", slab)).isEqualTo(unbroken.judge(slab));
        }
        assertThat(entries.scan().records().from(0)).hasSizeBetween(64, 100);
    }

    @Test
    void streamsBeyondTheBudgetPushOthersOutAndLoseNothing() {
        DetectorCache tiny = new DetectorCache(1);
        PartitionState crowded = new PartitionState(store, tiny, stream -> settings, noOrders(settings));
        Detector unbroken = new Detector(settings);
        for (Slab slab : SLABS.subList(0, 60)) {
            Verdict expected = unbroken.judge(slab);
            for (String stream : List.of("a", "b", "c")) {
                assertThat(crowded.judge(
                                        new Arrival.Accepted(stream, slab, 0), SlabCodec.toProtobuf(slab), judged -> {})
                                .judgement()
                                .verdict())
                        .isEqualTo(expected);
            }
        }
        assertThat(tiny.bytes()).isLessThan(2 * unbroken.bytes());
    }

    @Test
    void aSlabThatBringsNoCheckpointAddsOneEntryAndChangesNoOther() {
        Detector twin = new Detector(settings);
        for (Slab slab : SLABS.subList(0, 140)) {
            List<KeyValue<Bytes, byte[]>> before = contents();
            judge("a", slab);
            twin.judge(slab);
            if (!twin.checkpointDue()) {
                assertThat(contents()).hasSize(before.size() + 1).containsAll(before);
            }
        }
    }

    @Test
    void slowJudgingBringsACheckpointEveryTwoSeconds() {
        nanosAStep = 500_000_000;
        judgeFirst(10);
        assertThat(checkpointedSlabs()).isEqualTo(7);
    }

    @Test
    void checkpointsWaitForRecordsThatOutweighThemAndThenClearTheOldOnesAway() {
        long records = 0;
        long checkpoints = 0;
        byte[] last = {};
        SplittableRandom random = new SplittableRandom(1);
        for (int seq = 0; seq < 3000; seq++) {
            Slab slab = Slab.dense(Shape.of(20, 20), random.doubles(400).toArray());
            judge("a", slab);
            records += SlabCodec.toProtobuf(slab).length;
            byte[] checkpoint = entries.checkpoint().orElse(last);
            if (!Arrays.equals(checkpoint, last)) {
                checkpoints += checkpoint.length;
                assertThat(entries.scan().records().from(0)).hasSizeBetween(64, 70);
            }
            last = checkpoint;
        }
        assertThat(checkpoints).isBetween(records / 4, records * 3 / 4);
    }

    @Test
    void aSmallCheckpointDoesNotWaitSoThatARestoreReplaysFewSlabs() {
        Samples.slabs(700, 1).forEach(slab -> judge("a", slab));

        assertThat(checkpointedSlabs()).isEqualTo(640);
    }

    @Test
    void aLongReplayBringsOneCheckpoint() {
        judgeFirst(60);
        for (Slab slab : SLABS.subList(60, 64)) {
            state.close();
            judge("a", slab);
            assertThat(checkpointedSlabs()).isEqualTo(61);
        }
    }

    @Test
    void aLongReplayAfterACheckpointBringsAnotherOnlyIfTheCacheIsCrowded() {
        List<Slab> slabs = Samples.slabs(152, 1);
        slabs.subList(0, 150).forEach(slab -> judge("a", slab));
        state.close();
        judge("a", slabs.get(150));
        assertThat(checkpointedSlabs()).isEqualTo(128);

        PartitionState crowded =
                new PartitionState(store, new DetectorCache(1), stream -> settings, noOrders(settings), () -> 0);
        for (String stream : List.of("b", "c", "a")) {
            crowded.judge(
                    new Arrival.Accepted(stream, slabs.get(151), 0),
                    SlabCodec.toProtobuf(slabs.get(151)),
                    judged -> {});
        }
        assertThat(checkpointedSlabs()).isEqualTo(152);
    }

    @Test
    void aSlabWhoseWindowOutgrowsTheHeapIsRefusedAndItsStreamGoesOn() {
        PartitionState small =
                new PartitionState(store, new DetectorCache(1 << 20, 64 << 20), stream -> settings, noOrders(settings));
        Function<Slab, Verdict> judging =
                slab -> small.judge(new Arrival.Accepted("a", slab, 0), SlabCodec.toProtobuf(slab), judged -> {})
                        .judgement()
                        .verdict();
        assertThat(judging.apply(SLABS.get(0)).seq()).isZero();
        assertThatThrownBy(() -> judging.apply(Slab.dense(Shape.of(300, 300), new double[90_000])))
                .isInstanceOf(RefusedSlabException.class)
                .hasMessageContainingAll("heap of 64 MB", "-Xmx");
        assertThat(judging.apply(SLABS.get(1)).seq()).isEqualTo(1);
    }

    @Test
    void detectorsAtWorkPushCachedOnesOut() {
        DetectorCache tight = new DetectorCache(Long.MAX_VALUE, 64 << 20);
        Slab slab = SLABS.get(0);
        new PartitionState(store, tight, stream -> settings, noOrders(settings))
                .judge(new Arrival.Accepted("a", slab, 0), SlabCodec.toProtobuf(slab), judged -> {});
        tight.reserve(24 << 20);
        assertThat(tight.bytes()).isPositive();
        tight.reserve(24 << 20);
        assertThat(tight.bytes()).isZero();
    }

    @Test
    void theRunOfWrongShapesSurvivesARestore() {
        judgeFirst(60);
        Slab other = Slab.dense(Shape.of(2), new double[] {1, 2}).withTime(1_000_000);
        Detector unbroken = new Detector(settings);
        SLABS.subList(0, 60).forEach(unbroken::judge);
        List<Object> outcomes = new ArrayList<>();
        for (int n = 0; n < 6; n++) {
            state.close();
            Object outcome = outcome(() -> judge("a", other));
            assertThat(outcome).isEqualTo(outcome(() -> unbroken.judge(other)));
            outcomes.add(outcome);
        }
        assertThat(outcomes).first().isEqualTo(RefusedSlabException.Kind.WRONG_SHAPE);
        assertThat(outcomes).last().isInstanceOf(Verdict.class);
        assertThat(entries.misfits()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"checkpoint damaged", "record lost", "settings changed"})
    void anUnusableCheckpointIsRefittedFromTheWindow(String mishap) {
        judgeFirst(127);
        state.close();
        SLABS.subList(127, Samples.SPIKE).forEach(slab -> judge("a", slab));
        assertThat(checkpointedSlabs()).isEqualTo(128);
        switch (mishap) {
            case "checkpoint damaged" -> entries.putCheckpoint(new byte[] {1, 2, 3});
            case "record lost" -> entries.deleteRecord(100, 1);
            default -> settings = settings.with("transform", "log");
        }
        state.close();
        Verdict verdict = judge("a", SLABS.get(Samples.SPIKE));
        assertThat(checkpointedSlabs()).isEqualTo(Samples.SPIKE + 1);
        assertThat(verdict.seq()).isEqualTo(Samples.SPIKE);
        assertThat(verdict.status()).isEqualTo(Verdict.Status.ALERT);
    }

    @ParameterizedTest
    @CsvSource({"rank, 2, 128", "window, 50, 128", "transform, log, 129", "method, als, 129"})
    void aCheckpointIsReplacedOnlyIfAChangedSettingMakesItWrong(String name, String value, long checkpointed) {
        judgeFirst(127);
        state.close();
        judge("a", SLABS.get(127));
        settings = settings.with(name, value);
        state.close();

        assertThat(judge("a", SLABS.get(128)).status()).isEqualTo(Verdict.Status.NORMAL);
        assertThat(checkpointedSlabs()).isEqualTo(checkpointed);
    }

    @Test
    void aNewerCheckpointStopsTheServiceAndIsLeftUntouched() {
        judgeFirst(60);
        entries.putCheckpoint(
                CheckpointCodec.encode(new Checkpoint(Checkpoint.VERSION + 1, 60, "", new long[0], new TreeMap<>())));
        state.close();
        List<KeyValue<Bytes, byte[]>> before = contents();
        assertThatThrownBy(() -> judge("a", SLABS.get(60)))
                .isInstanceOf(Failure.class)
                .hasMessageContainingAll("stream \"a\"", "newer release");
        assertThat(contents()).isEqualTo(before);
    }

    @Test
    void forgettingAStreamSparesThoseWhoseNamesStartTheSame() {
        List<String> others = List.of("a\0", "a\2", "ab", "b");
        others.forEach(stream -> judge(stream, SLABS.get(0)));
        List<KeyValue<Bytes, byte[]>> before = contents();
        judgeFirst(60);
        state.forget("a");
        assertThat(contents()).isEqualTo(before);
        assertThat(judge("a", SLABS.get(0)).seq()).isZero();
    }

    @Test
    void largeValuesAreStoredInPiecesAndLeaveNoneBehind() {
        for (int size : new int[] {2 * StreamEntries.PIECE + 1, StreamEntries.PIECE, 10}) {
            byte[] value = new byte[size];
            new Random(size).nextBytes(value);
            entries.putCheckpoint(value);
            entries.putRecord(7, new StreamEntries.Received(5, value));
            assertThat(contents()).allMatch(entry -> entry.value.length <= StreamEntries.PIECE);
            assertThat(entries.checkpoint().orElseThrow()).isEqualTo(value);
            assertThat(entries.record(7).orElseThrow().bytes()).isEqualTo(value);
            assertThat(entries.scan().records().from(0)).containsExactly(7);
            entries.scan().records().retain(seq -> false, entries::deleteRecord);
        }
        assertThat(contents()).hasSize(1);
    }

    private static Object outcome(Supplier<Verdict> judging) {
        try {
            return judging.get();
        } catch (RefusedSlabException e) {
            return e.kind();
        }
    }

    private long checkpointedSlabs() {
        return CheckpointCodec.decode(entries.checkpoint().orElseThrow()).nextSeq();
    }

    private void judgeFirst(int count) {
        SLABS.subList(0, count).forEach(slab -> judge("a", slab));
    }

    private Verdict judge(String stream, Slab slab) {
        return state.judge(new Arrival.Accepted(stream, slab, 0), SlabCodec.toProtobuf(slab), judged -> {})
                .judgement()
                .verdict();
    }

    private List<KeyValue<Bytes, byte[]>> contents() {
        List<KeyValue<Bytes, byte[]>> contents = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> all = store.all()) {
            all.forEachRemaining(contents::add);
        }
        return contents;
    }

    private static OrderLog noOrders(Settings settings) {
        return new OrderLog(new Rules(List.of(new Rules.OfStreams("*", Rules.texts(settings))), List.of()));
    }
}

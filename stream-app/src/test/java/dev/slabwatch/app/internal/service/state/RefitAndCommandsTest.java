package dev.slabwatch.app.internal.service.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.app.internal.config.Rules;
import dev.slabwatch.app.internal.input.intake.Arrival;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.orders.OrderLog;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.schemas.SlabCodec;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;

/** A stream that is fitted again from its stored records still heeds its quiet windows. */
class RefitAndCommandsTest {
    private static final long MINUTE = 60_000;

    private final KeyValueStore<Bytes, byte[]> store =
            Stores.inMemoryKeyValueStore("test").get();
    private final SplittableRandom random = new SplittableRandom(1);
    private Settings settings = DetectorSettings.defaults();
    private final OrderLog log =
            new OrderLog(new Rules(List.of(new Rules.OfStreams("*", Rules.texts(settings))), List.of()));
    private final PartitionState state =
            new PartitionState(store, new DetectorCache(Long.MAX_VALUE), stream -> settings, log, () -> 0);

    @Test
    void aQuietWindowOutlastsADamagedCheckpoint() {
        judge(0, 200, 0);
        quietAtOnce(200, 300, "");
        judge(200, 210, 0);
        new StreamEntries(store, "a").putCheckpoint(new byte[] {1, 2, 3});
        state.close();

        assertThat(judge(210, 211, 50).get(0).notes()).containsExactly(Verdict.Note.QUIET);
    }

    @Test
    void aRefitUnderOtherSettingsLearnsWhatCameBeforeAWindowAndNothingInIt() {
        judge(0, 150, 0);
        quietAtOnce(150, 250, "0");
        judge(150, 250, 50);
        settings = settings.with("method", "als");
        state.close();

        assertThat(judge(250, 252, 50)).allMatch(verdict -> verdict.status() == Verdict.Status.ALERT);
    }

    @Test
    void aMarkOutlastsARefitWhoseFirstSlabIsRefused() {
        judge(0, 150, 0);
        assertThat(judge(150, 151, 50).get(0).incident()).hasValue(150);
        log.add(new Order("mark", Order.Kind.MARK, "a", true, "", 0, 0, true, 0, 150, false, "", ""));
        judge(151, 200, 0);

        settings = settings.with("method", "als");
        state.close();
        Slab wrong = Slab.dense(Shape.of(2), new double[2]);
        assertThatThrownBy(() ->
                        state.judge(new Arrival.Accepted("a", wrong, 0), SlabCodec.toProtobuf(wrong), judged -> {}))
                .isInstanceOf(RefusedSlabException.class);
        state.close();

        assertThat(judge(200, 201, 50).get(0).notes()).containsExactly(Verdict.Note.SUPPRESSED);
    }

    private void quietAtOnce(long at, long until, String cells) {
        log.add(new Order(
                "id",
                Order.Kind.QUIET,
                "a",
                true,
                cells,
                at * MINUTE,
                at * MINUTE,
                true,
                until * MINUTE,
                0,
                false,
                "",
                ""));
    }

    /** Judges slabs with a noise of 1, whose first cell is raised by this much. */
    private List<Verdict> judge(int from, int to, double rise) {
        return IntStream.range(from, to)
                .mapToObj(seq -> {
                    double[] values = IntStream.range(0, 6)
                            .mapToDouble(k -> 100 + random.nextGaussian() + (k == 0 ? rise : 0))
                            .toArray();
                    Slab slab = Slab.dense(Shape.of(6), values).withTime(seq * MINUTE);
                    return state.judge(new Arrival.Accepted("a", slab, 0), SlabCodec.toProtobuf(slab), judged -> {})
                            .judgement()
                            .verdict();
                })
                .toList();
    }
}

package dev.slabwatch.app.internal.input.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.backtest.replay.HeapStore;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class MergingAssemblerTest implements Output {
    private static final long MINUTE = 60_000;
    private static final long NOW = 30_000_000 * MINUTE;
    private static final long LONG_AGO = NOW - 10_000 * MINUTE;

    private final EventStore store = new HeapStore();
    private final List<Slab> slabs = new ArrayList<>();
    private final List<String> refusals = new ArrayList<>();
    private MergingAssembler assembler = open(NOW);

    @Test
    void aBacklogInAnyOrderIsCountedWholeEvenAcrossARestart() {
        List<Long> times = new ArrayList<>(
                LongStream.range(0, 1200).map(n -> LONG_AGO + n * 6000).boxed().toList());
        Collections.shuffle(times, new Random(1));
        times.subList(0, 600).forEach(time -> accept(time, NOW));
        assembler.advance(NOW - 1);
        assembler = open(NOW + MINUTE);
        times.subList(600, 1200).forEach(time -> accept(time, NOW + MINUTE));
        assembler.advance(NOW + MINUTE - 1);
        assertThat(slabs).isEmpty();

        assembler.advance(NOW + 2 * MINUTE);

        assertThat(refusals).isEmpty();
        assertThat(slabs)
                .extracting(slab -> slab.time().orElseThrow())
                .isEqualTo(LongStream.range(0, 120)
                        .map(n -> LONG_AGO + n * MINUTE)
                        .boxed()
                        .toList());
        assertThat(slabs).allSatisfy(slab -> assertThat(slab.toArray()).containsExactly(10));
    }

    @Test
    void aLiveIntervalClosesOnceTheWatermarkPassesAnEventBeyondItsGrace() {
        accept(NOW + 1000, NOW + 1000);
        accept(NOW + 66_000, NOW + 66_000);
        assembler.advance(NOW + 65_999);
        accept(NOW + 2000, NOW + 66_500);
        assertThat(slabs).isEmpty();

        assembler.advance(NOW + 66_000);
        accept(NOW + 3000, NOW + 67_000);

        assertThat(slabs)
                .singleElement()
                .satisfies(slab -> assertThat(slab.toArray()).containsExactly(2));
        assertThat(refusals).containsExactly(Refusal.LATE);
    }

    @Test
    void aLiveStreamThatFallsSilentMakesEmptySlabsOnlyAsFarAsTheWatermark() {
        accept(NOW + 1000, NOW + 1000);
        assembler.advance(NOW + 3 * MINUTE + 5000);
        assertThat(slabs)
                .extracting(slab -> DoubleStream.of(slab.toArray()).sum())
                .containsExactly(1.0, 0.0, 0.0);
    }

    @Test
    void aWrongTimeInASlowBackfillMakesNoOtherEventLate() {
        for (int n = 0; n < 600; n++) {
            long wall = NOW + 1000L * n;
            accept(
                    n == 100
                            ? LONG_AGO + 5000 * MINUTE
                            : n == 200 ? NOW + 5000 * MINUTE : n == 300 ? wall : LONG_AGO + 10_000L * n,
                    wall);
            assembler.advance(wall - 500);
        }
        assertThat(refusals).containsExactly(Refusal.FAR_OFF);
        assertThat(slabs).hasSizeBetween(90, 99);
    }

    @Test
    void aStreamThatHasEndedLeavesNothingInTheStore() {
        accept(LONG_AGO, NOW);
        assembler.advance(NOW + 1000 * MINUTE);
        assertThat(EventEntries.streams(store)).containsExactly("s");
        assembler.advance(NOW + 1500 * MINUTE);
        assertThat(EventEntries.streams(store)).isEmpty();
    }

    @Override
    public void counted(String stream) {}

    @Override
    public void slab(String stream, Slab slab) {
        slabs.add(slab);
    }

    @Override
    public void refused(String stream, EventRecord record, Refusal refusal) {
        refusals.add(refusal.reason());
    }

    private MergingAssembler open(long now) {
        return new MergingAssembler(Samples.config("event-axes=a"), 1 << 20, Samples.JSON_ONLY, store, this, now);
    }

    private void accept(long time, long now) {
        assembler.accept(
                "s",
                new EventRecord(
                        new VerdictRecord.Source("t", 0, 0),
                        0,
                        new byte[0],
                        ("{\"a\": \"x\", \"time\": " + time + "}").getBytes(UTF_8)),
                now);
    }
}

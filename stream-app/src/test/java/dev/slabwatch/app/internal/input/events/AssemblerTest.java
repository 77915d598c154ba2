package dev.slabwatch.app.internal.input.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Times are in seconds, and intervals are 10 s long with no grace unless a test says otherwise. */
class AssemblerTest {
    private static final long NOW = 1_800_000_000;
    private static final long FUTURE = 4_000_000_000L;

    private final Run run = new Run();

    @Test
    void aLongGapInAWarmStreamBeginsWithEmptySlabs() {
        run.start("max-gap=2", "warm-up=8")
                .at(0, 10, 20, 30, 40, 50, 60, 70, 200, 201)
                .quiet();
        assertThat(run.sums()).endsWith("70=1", "80=0", "90=0", "200=2");
    }

    @Test
    void gapsUpToMaxGapBecomeEmptySlabsAndLongerOnesAreLeftOut() {
        run.start("max-gap=2").at(0, 1, 30, 70, 71).quiet();
        assertThat(run.sums()).containsExactly("0=2", "10=0", "20=0", "30=1", "70=2");
        assertThat(run.refusals).isEmpty();
    }

    @Test
    void anEventIsCountedWithinTheGraceAndLateAfterIt() {
        run.start("event-grace=5s").at(0, 1, 2, 14, 9, 15, 9);
        assertThat(run.sums()).containsExactly("0=4");
        assertThat(run.refusals).singleElement().asString().contains("late", "event-grace");
    }

    @Test
    void oneFarOffEventClosesNothingAndIsDeadLetteredAsTheStreamGoesOn() {
        run.start().at(0, 1, 2, 500, FUTURE, 3);
        assertThat(run.sums()).isEmpty();
        run.at(LongStream.range(4, 25).toArray());
        assertThat(run.sums()).containsExactly("0=10", "10=10");
        assertThat(run.refusals).hasSize(2).allMatch(refusal -> refusal.startsWith("far-off"));
    }

    @Test
    void aLoneFarOffLastEventIsDeadLetteredWhenTheStreamGoesQuiet() {
        run.start().at(0, 1, 2, 1_000_000).quiet().at(10).quiet();
        assertThat(run.sums()).containsExactly("0=3", "10=1");
        assertThat(run.refusals).singleElement().asString().startsWith("far-off");
    }

    @ParameterizedTest
    @CsvSource({"4000000000, 1", "1800000000, 1", "-1000000, 0"})
    void aFarOffFirstEventMakesNothingLate(long first, int refused) {
        run.start().at(first).at(LongStream.range(0, 30).toArray()).quiet();
        assertThat(run.sums()).endsWith("0=10", "10=10", "20=10");
        assertThat(run.refusals).hasSize(refused).noneMatch(refusal -> refusal.startsWith("late"));
    }

    @Test
    void aTrialEventThatHasClosedDoesNotMakeABackfillLate() {
        run.start().at(NOW - 500).quiet().at(LongStream.range(0, 20).toArray()).quiet();
        assertThat(run.sums()).containsExactly(NOW - 500 + "=1", "0=10", "10=10");
    }

    @Test
    void currentEventsBringBackAClockThatWasTakenIntoTheFuture() {
        run.start()
                .at(FUTURE, FUTURE, FUTURE)
                .at(LongStream.range(NOW, NOW + 21).toArray());
        assertThat(run.sums()).containsExactly(FUTURE + "=3", NOW + "=10", NOW + 10 + "=10");
        assertThat(run.refusals).isEmpty();
    }

    @Test
    void eventsInOrderAreAllCountedHoweverSparse() {
        Random random = new Random(1);
        long[] times = LongStream.iterate(0, time -> time + (long) Math.pow(10, random.nextDouble() * 5) / 20)
                .limit(2000)
                .toArray();
        run.start().at(times).quiet();
        assertThat(run.refusals).isEmpty();
        assertThat(run.sums().stream().filter(sum -> !sum.endsWith("=0")))
                .containsExactlyElementsOf(Arrays.stream(times)
                        .map(time -> time / 10)
                        .distinct()
                        .mapToObj(n -> 10 * n + "="
                                + Arrays.stream(times)
                                        .filter(time -> time / 10 == n)
                                        .count())
                        .toList());
    }

    @Test
    void everyEventIsCountedOrRefusedOnceAndARestoreChangesNothing() {
        Random random = new Random(2);
        Run restored = new Run().start("event-grace=5s");
        run.start("event-grace=5s");
        long time = 0;
        for (int n = 0; n < 3000; n++) {
            time += random.nextInt(40) == 0 ? random.nextInt(3000) : random.nextInt(4);
            long told = random.nextInt(15) == 0 ? time + random.nextInt(400) - 200 : time - random.nextInt(8);
            run.at(told);
            restored.start("event-grace=5s").at(told);
            assertThat(restored.start("event-grace=5s").assembler.closingAt("s", 0))
                    .isEqualTo(run.assembler.closingAt("s", 0));
            if (random.nextInt(200) == 0) {
                run.quiet();
                restored.quiet();
            }
        }
        assertThat(restored.quiet().sums()).isEqualTo(run.quiet().sums());
        assertThat(restored.refusals).isEqualTo(run.refusals).isNotEmpty();
        assertThat(run.slabs.stream()
                        .flatMapToDouble(slab -> Arrays.stream(slab.toArray()))
                        .sum())
                .isEqualTo(3000.0 - run.refusals.size());
        assertThat(run.slabs.stream().map(slab -> slab.time().orElseThrow()).toList())
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(run.store.keys()).hasSize(1);
    }

    @Test
    void anEventCostsOneSmallWriteHoweverLargeItsSlab() {
        run.start().at(0, 0, 0);
        run.store.writes = 0;
        run.store.bytesWritten = 0;
        for (int cell = 0; cell < 2500; cell++) {
            run.send("{'time': 1, 'k': " + cell + "}");
        }
        assertThat(run.store.writes).isEqualTo(2500);
        assertThat(run.store.bytesWritten).isLessThan(2500 * 64);
    }

    @Test
    void anIntervalTakesNoMoreCellsThanItsCapOrItsRecordAllows() {
        run.start("event-max-cells=2");
        Stream.of("a", "b", "c", "a").forEach(name -> run.send("{'time': 1, 'k': '" + name + "'}"));
        assertThat(run.quiet().sums()).containsExactly("0=3");
        assertThat(run.refusals).singleElement().asString().contains("over-limit", "event-max-cells");

        Run large = new Run().start();
        for (int cell = 0; cell < 1000; cell++) {
            large.send("{'time': 1, 'k': '" + "\\u0001".repeat(500) + cell + "'}");
        }
        assertThat(SlabCodec.toJson(large.quiet().slabs.get(0)))
                .hasSizeBetween(Run.SLAB_BYTES * 9 / 10, Run.SLAB_BYTES);
        assertThat(large.refusals).isNotEmpty().allMatch(refusal -> refusal.contains("max-record-bytes"));
    }

    @Test
    void aChangeOfSettingsClosesTheOpenIntervalAsItWasMade() {
        run.start().at(20, 21, 22);
        run.start("event-interval=1m", "event-axes=k,k").at(60, 100).quiet();
        assertThat(run.sums()).containsExactly("20=3", "60=2");
        assertThat(run.slabs).extracting(slab -> slab.shape().axes()).containsExactly(1, 2);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'2026-05-01T10:00:00Z'",
                "'2026-05-01 12:00:00'",
                "'2026-05-01T15:30:00.000+05:30'",
                "1777629600",
                "1777629600.0004",
                "'1777629600000'",
                "1777629600000000",
                "1777629600000000000"
            })
    void timesAreReadInTheirUsualSpellings(String time) {
        run.start("event-interval=1ms", "time-zone=Europe/Paris")
                .send("{'k': 1, 'time': " + time + "}")
                .quiet();
        assertThat(run.slabs.get(0).time())
                .hasValue(Instant.parse("2026-05-01T10:00:00Z").toEpochMilli());
    }

    @Test
    void fieldsMayBeNestedAndAnyPlainValueIsAName() {
        run.start("event-axes=a.b,c.d,e", "event-value=m.v", "event-time=at")
                .send("{'at': 5, 'a': {'b': 24}, 'c.d': true, 'e': 1.50, 'm': {'v': '2.5'}}")
                .quiet();
        assertThat(new String(SlabCodec.toJson(run.slabs.get(0)), UTF_8)).contains("[[\"24\",\"true\",\"1.50\",2.5]]");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "``                                    | not a JSON object",
                "{'k': 1, 'v': 1} {}                   | not JSON",
                "{'v': 1}                              | no field \"k\", which event-axes names",
                "{'k': [], 'v': 1}                     | single value",
                "{'k': '\\ud800', 'v': 1}              | not valid Unicode",
                "{'k': 1, 'v': 'many'}                 | \"many\", not a finite number",
                "{'k': 1, 'v': 1e999999999}            | not a finite number",
                "{'k': 1, 'v': 1, 'time': 'yesterday'} | not a time",
                "{'k': 1, 'v': 1, 'time': 1e99}        | not a time"
            })
    void aBadEventIsRefusedWithItsCauseAndLeavesNoState(String event, String words) {
        run.start("event-value=v").send(event);
        assertThat(run.refusals).singleElement().asString().contains("malformed", words);
        assertThat(run.store.keys()).isEmpty();
    }

    @Test
    void underLastTheLatestValueStandsThroughARestartUntilItIsReplacedOrWithdrawn() {
        String[] settings = {"event-value=v", "event-aggregate=last"};
        run.start(settings)
                .send("{'k': 'a', 'v': 1, 'time': 5}")
                .send("{'k': 'a', 'v': 2, 'time': 3}")
                .send("{'k': 'b', 'v': 3, 'time': 4}")
                .send("{'k': 'b', 'v': 4, 'time': 15}");
        run.start(settings).send("{'k': 'b', 'v': null, 'time': 25}").quiet();
        assertThat(run.slabs)
                .extracting(slab -> Arrays.toString(slab.toArray()))
                .containsExactly("[1.0, 3.0]", "[1.0, 4.0]", "[1.0, NaN]");
        assertThat(run.refusals).isEmpty();
    }

    @Test
    void aStreamThatMovesToAnotherPartitionKeepsItsOpenIntervalAndCanStillJump() {
        run.offset = 5000;
        run.start().at(1, 2, 3, 900, 4);
        Run moved = new Run();
        run.store.scan(new byte[0], (key, value) -> moved.store.put(key, Assembler.withoutOffsets(key, value)));
        moved.start("max-gap=0").at(LongStream.range(500, 510).toArray());
        assertThat(moved.sums()).containsExactly("0=4");
    }

    @Test
    void severalMeasuresComeFromTheSameEventsThroughARestart() {
        String[] settings = {
            "event-measures=count, count(status >= 500),p50(ms),mean(ms, status < 500),last(ms)",
            "event-where=path != '/health'"
        };
        run.start(settings)
                .send("{'k': 'a', 'status': 200, 'ms': 10, 'time': 1}")
                .send("{'k': 'a', 'status': '503', 'ms': 10, 'time': 2}")
                .send("{'k': 'b', 'status': 500, 'time': 3}")
                .send("{'path': '/health', 'time': 4}");
        run.start(settings)
                .send("{'k': 'a', 'status': 200, 'ms': 40, 'time': 5}")
                .send("{'k': 'b', 'status': 200, 'ms': 7, 'time': 15}")
                .quiet();

        double none = Double.NaN;
        assertThat(run.refusals).isEmpty();
        assertThat(run.slabs).hasSize(2).allSatisfy(slab -> {
            assertThat(slab.names())
                    .containsExactly(
                            List.of("a", "b"),
                            List.of("count", "count(status >= 500)", "p50(ms)", "mean(ms, status < 500)", "last(ms)"));
            assertThat(slab.legend().axisNames()).containsExactly("k", "measure");
        });
        assertThat(rounded(run.slabs.get(0))).containsExactly(3, 1, 10, 25, 40, 1, 1, none, none, none);
        assertThat(rounded(run.slabs.get(1))).containsExactly(0, 0, none, none, 40, 1, 0, 7, 7, 7);
    }

    @Test
    void measuresNeedNoAxesAndAChangeOfThemClosesTheOpenInterval() {
        run.start("event-axes=none", "event-measures=sum(time),count").at(1, 2, 3);
        run.start("event-axes=none", "event-measures=count").at(31, 32, 33).quiet();
        assertThat(run.slabs)
                .extracting(slab -> Arrays.toString(slab.toArray()))
                .containsExactly("[6.0, 3.0]", "[3.0]");
    }

    private static double[] rounded(Slab slab) {
        return Arrays.stream(slab.toArray()).map(Math::rint).toArray();
    }

    private static final class Run implements Output {
        static final int SLAB_BYTES = 100_000;

        final CountingStore store = new CountingStore();
        final List<Slab> slabs = new ArrayList<>();
        final List<String> refusals = new ArrayList<>();
        Assembler assembler;
        long offset;

        Run start(String... settings) {
            Config config = Samples.config(
                    Stream.concat(Stream.of("event-axes=k", "event-interval=10s", "event-grace=0"), Stream.of(settings))
                            .toArray(String[]::new));
            assembler = new Assembler(config, SLAB_BYTES, Samples.JSON_ONLY, store, this);
            return this;
        }

        Run at(long... seconds) {
            Arrays.stream(seconds).forEach(second -> send("{'k': 'a', 'time': " + second + "}"));
            return this;
        }

        Run send(String event) {
            VerdictRecord.Source source = new VerdictRecord.Source("events", 0, offset++);
            byte[] json = event.replace('\'', '"').getBytes(UTF_8);
            assembler.accept("s", new EventRecord(source, 1000 * NOW, new byte[0], json), 1000 * NOW);
            return this;
        }

        Run quiet() {
            assembler.close("s", assembler.closingAt("s", 1000 * NOW));
            return this;
        }

        List<String> sums() {
            return slabs.stream()
                    .map(slab -> slab.time().orElseThrow() / 1000 + "="
                            + (long) Arrays.stream(slab.toArray()).sum())
                    .toList();
        }

        @Override
        public void counted(String stream) {}

        @Override
        public void slab(String stream, Slab slab) {
            slabs.add(slab);
        }

        @Override
        public void refused(String stream, EventRecord record, Refusal refusal) {
            refusals.add(refusal.reason() + " " + refusal.describe(record.source()));
        }
    }
}

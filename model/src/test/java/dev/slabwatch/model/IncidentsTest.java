package dev.slabwatch.model;

import static dev.slabwatch.model.Feed.alerts;
import static dev.slabwatch.model.Feed.finding;
import static dev.slabwatch.model.Feed.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.data.Verdict.Note;
import dev.slabwatch.model.data.Verdict.Status;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IncidentsTest {
    private static final String STRICT = "false-alarm-rate=0.0002";

    @Test
    void spikeNormalSpikeGivesTwoAlertsWithANormalSlabBetween() {
        List<Verdict> verdicts = Feed.gaussian(1, 250, 8, 6)
                .spike(200, 500, 1, 1)
                .spike(202, 500, 1, 1)
                .run(STRICT);
        assertThat(alerts(verdicts)).containsExactly(200, 202);

        assertThat(finding(verdicts, 200).weight()).isLessThan(0.05);
        assertThat(finding(verdicts, 201).weight()).isGreaterThan(0.5);
    }

    @Test
    void theScoreKeepsGrowingWithTheFault() {
        List<Double> scores = List.of(20.0, 200.0, 2e4, 2e8).stream()
                .map(size -> finding(
                                Feed.gaussian(1, 201, 8, 6)
                                        .spike(200, size, 1, 1)
                                        .run(),
                                200)
                        .score())
                .toList();
        assertThat(scores).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void anIncidentAlertsUnderOneIdWhileItLastsAndIsNotLearned() {
        Feed feed = Feed.gaussian(2, 400, 8, 6).add(200, 240, (t, k) -> k < 6 ? 12 : 0);
        List<Verdict> verdicts = feed.add(300, 301, (t, k) -> k < 6 ? 12 : 0).run(STRICT);
        assertThat(alerts(verdicts)).hasSize(41).containsAll(range(200, 240)).contains(300);
        assertThat(verdicts.subList(200, 240))
                .allMatch(verdict -> verdict.incident().orElseThrow() == 200);
    }

    @ParameterizedTest
    @CsvSource({
        "row,48",
        "row,10",
        "row,3",
        "all,48",
        "all,10",
        "double,48",
        "double,20",
        "noisier,48",
        "noisier,10",
        "somewhat noisier,48"
    })
    void aLastingChangeBecomesTheNewNormal(String change, int adaptAfter) {
        Feed feed = Feed.gaussian(3, 700, 8, 6);
        feed.add(200, 700, (t, k) -> switch (change) {
            case "row" -> k < 6 ? 30 : 0;
            case "all" -> 100;
            case "double" -> feed.values[t][k];
            case "somewhat noisier" -> 4 * feed.random.nextGaussian();
            default -> 8 * feed.random.nextGaussian();
        });
        List<Verdict> verdicts = feed.spike(300, 300, 5, 5).run(STRICT, "adapt-after=" + adaptAfter);
        int adapted = IntStream.range(0, 700)
                .filter(t -> verdicts.get(t).notes().contains(Note.ADAPTED))
                .findFirst()
                .orElseThrow();
        // Doubled, the daily trough is almost an old peak, so that incident has a gap and takes a little longer.
        assertThat(adapted).isBetween(199 + adaptAfter, 199 + adaptAfter + (change.equals("double") ? 12 : 0));
        assertThat(alerts(verdicts).stream().filter(seq -> seq <= adapted))
                .hasSizeGreaterThanOrEqualTo(adaptAfter)
                .startsWith(200);
        assertThat(alerts(verdicts).stream().filter(seq -> seq > adapted)).containsExactly(300);
    }

    @Test
    void aChangeOfLevelIsAdoptedWithoutWarmingAgain() {
        List<Verdict> verdicts = Feed.gaussian(4, 300, 8, 6)
                .add(200, 300, (t, k) -> k < 6 ? 30 : 0)
                .run("adapt-after=8");
        assertThat(verdicts.subList(48, 300)).noneMatch(verdict -> verdict.status() == Status.WARMING);
    }

    @Test
    void neverAdaptingHoldsTheBaseline() {
        Feed feed = Feed.gaussian(5, 900, 8, 6).add(200, 800, (t, k) -> k < 6 ? 15 : 0);
        assertThat(feed.alerts(STRICT, "adapt-after=never")).isEqualTo(range(200, 800));
    }

    @ParameterizedTest
    @ValueSource(strings = {"all", "growth", "scattered"})
    void slowDriftAllOverIsFollowedQuietly(String kind) {
        Feed feed = Feed.gaussian(6, 2000, 8, 6);
        feed.add(
                400,
                2000,
                (t, k) -> (t - 400)
                        * switch (kind) {
                            case "all" -> 0.05;

                            case "growth" -> feed.values[t][k] / 2000;
                            default -> 0.02 * Math.sin(k * k);
                        });
        assertThat(feed.spike(1900, 30, 2, 2).alerts()).contains(1900).hasSizeLessThan(12);
    }

    @ParameterizedTest
    @ValueSource(ints = {24, 168})
    void withAPeriodNoonAtNightAlertsAndADailySpikeDoesNot(int period) {
        Feed feed = Feed.gaussian(7, 1000, 8, 6).add(0, 1000, (t, k) -> t % 24 == 9 && k == 7 ? 200 : 0);
        int night = 38 * 24 + 18;
        feed.values[night] = feed.values[night - 12];
        assertThat(feed.alerts(STRICT, "period=" + period)).containsExactly(night);
    }

    @Test
    void withoutAPeriodNoonAtNightIsOrdinary() {
        Feed feed = Feed.gaussian(7, 1000, 8, 6);
        List<Integer> byChance = feed.alerts(STRICT, "period=none");
        feed.values[930] = feed.values[918];
        assertThat(feed.alerts(STRICT, "period=none")).isEqualTo(byChance).hasSizeLessThan(2);
    }

    @Test
    void gapsAndJitterDoNotShiftThePhase() {
        Feed feed = Feed.gaussian(8, 900, 8, 6).add(0, 900, (t, k) -> t % 24 == 9 && k == 7 ? 200 : 0);
        List<Slab> slabs = feed.slabs();
        slabs.replaceAll(slab -> slab.withTime(slab.time().orElseThrow() + feed.random.nextInt(60_000)));
        slabs.subList(500, 507).clear();
        slabs.subList(300, 311).clear();
        slabs.remove(30);
        assertThat(alerts(Feed.run(slabs, STRICT, "period=24"))).isEmpty();
    }

    @Test
    void aSpikeThatStartsComingDailyIsLearnedInTheEnd() {
        Feed feed = Feed.gaussian(9, 1200, 8, 6).add(300, 1200, (t, k) -> t % 24 == 9 && k == 7 ? 200 : 0);
        assertThat(feed.alerts(STRICT, "period=24")).contains(321, 345).allMatch(seq -> seq < 800);
    }

    @Test
    void aLateSlabIsJudgedAndMarkedButNotLearned() {
        List<Slab> slabs = Feed.gaussian(10, 300, 8, 6).slabs();
        List<Verdict> unbroken = Feed.run(slabs);
        slabs.add(200, Feed.gaussian(10, 300, 8, 6).spike(190, 50, 1, 1).slabs().get(190));
        slabs.add(201, slabs.get(191));
        List<Verdict> verdicts = Feed.run(slabs);
        assertThat(verdicts.get(200).status()).isEqualTo(Status.ALERT);
        assertThat(verdicts.subList(200, 202))
                .allMatch(verdict -> verdict.notes().contains(Note.LATE));
        assertThat(verdicts.get(301).finding()).isEqualTo(unbroken.get(299).finding());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 20, 150})
    void oneAbsurdFutureTimeMakesNothingLate(int seq) {
        List<Slab> slabs = Feed.gaussian(11, 200, 4).slabs();
        slabs.set(seq, slabs.get(seq).withTime(Long.MAX_VALUE / 2));
        assertThat(Feed.run(slabs)).noneMatch(verdict -> verdict.notes().contains(Note.LATE));
    }

    @Test
    void ofTwoSwappedSlabsTheSecondIsLate() {
        List<Slab> slabs = Feed.gaussian(11, 200, 4).slabs();
        Collections.swap(slabs, 100, 101);
        assertThat(Feed.run(slabs).stream()
                        .filter(verdict -> verdict.notes().contains(Note.LATE))
                        .map(Verdict::seq))
                .containsExactly(101L);
    }
}

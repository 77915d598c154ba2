package dev.slabwatch.model;

import static dev.slabwatch.model.Feed.alerts;
import static dev.slabwatch.model.Feed.finding;
import static dev.slabwatch.model.Feed.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a stream has done before is ordinary, and what it has not still alerts. */
class LongMemoryTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void sparseCountsWhoseSameFewCellsBurstAreOrdinaryAndABurstElsewhereIsNot(long seed) {
        Feed feed = Feed.poisson(seed, 0.2, 4000, 10, 10);
        feed.add(0, 4000, (t, k) -> k % 23 == 5 && feed.random.nextDouble() < 0.015 ? 20 + feed.count(40) : 0);
        List<Verdict> verdicts = feed.spike(3900, 60, 7, 7).run();
        assertThat(alerts(verdicts).stream().filter(seq -> seq >= 1000))
                .contains(3900)
                .hasSizeLessThan(12);
        assertThat(finding(verdicts, 3900).outliers().get(0).index()).containsExactly(7, 7);
    }

    @ParameterizedTest
    @CsvSource({"0,0.5", "0.25,0.5", "50,0.5", "40000.5,100"})
    void aCellThatSatFlatMayMoveALittleAndNotALot(double level, double little) {
        Feed feed = Feed.gaussian(4, 1500, 12);
        feed.set(0, 1500, (t, k) -> k != 3 ? feed.values[t][k] : level + (t >= 1000 && t < 1020 ? little : 0));
        List<Verdict> verdicts = feed.spike(1400, 100 * little, 3).run("false-alarm-rate=0.0002");
        assertThat(alerts(verdicts)).contains(1400).doesNotContainAnyElementsOf(range(1000, 1030));
        assertThat(finding(verdicts, 1400).outliers().get(0).z()).isBetween(10.0, 1000.0);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 6, 40, 900})
    void aGrossFaultInTheFirstSlabAfterTheWarmUpAlerts(int cells) {
        for (int seed = 0; seed < 5; seed++) {
            assertThat(Feed.gaussian(seed, 49, cells).spike(48, 300, 0).alerts())
                    .containsExactly(48);
        }
    }

    @ParameterizedTest
    @CsvSource({"1,60,60", "12,60,15", "12,700,15", "12,700,-8"})
    void withoutAdaptingALastingFaultNeverBecomesAHabit(int cells, int from, double size) {
        Feed feed = Feed.gaussian(5, 9000, cells).add(from, 9000, (t, k) -> k == 0 ? size * (cells == 1 ? 3 : 1) : 0);
        assertThat(feed.alerts("adapt-after=never")).containsAll(range(from + 3, 9000));
    }

    @Test
    void aSmallFaultThatLastsAddsUpToAnAlertAndEndsWithIt() {
        Feed feed = Feed.zeros(1100, 12);
        feed.map(zero -> 50 + feed.random.nextGaussian()).add(1000, 1030, (t, k) -> k < 4 ? 3 : 0);
        assertThat(feed.alerts().stream().filter(seq -> seq >= 1000))
                .hasSizeGreaterThan(10)
                .allMatch(seq -> seq < 1040);
    }

    @Test
    void onHeavyTailsIncidentsOpenAtAboutTheRateAndATenthOfItGivesAtMostAThird() {
        long[] incidents = new long[2];
        for (int seed = 0; seed < 4; seed++) {
            Feed feed = Feed.gaussian(seed, 6000, 10);
            feed.add(0, 6000, (t, k) -> feed.random.nextGaussian() / Math.sqrt(feed.random.nextExponential()));
            incidents[0] += incidentsFrom(1000, feed.run());
            incidents[1] += incidentsFrom(1000, feed.run("false-alarm-rate=0.0002"));
        }
        assertThat(incidents[0] / 20_000.0).isBetween(0.0005, 0.004);
        assertThat(3 * incidents[1]).isLessThanOrEqualTo(incidents[0]);
    }

    @Test
    void aSlabAlertsExactlyWhenItsScorePassesAndAnEndedIncidentRaisesNoScore() {
        List<Verdict> verdicts = Feed.gaussian(6, 600, 12)
                .add(500, 530, (t, k) -> k < 4 ? 30 : 0)
                .run();
        assertThat(verdicts.subList(530, 540)).allMatch(verdict -> verdict.status() == Verdict.Status.NORMAL);
        assertThat(meanScore(verdicts, 530, 560)).isLessThan(meanScore(verdicts, 400, 500) + 0.5);
        assertThat(verdicts.subList(48, 600))
                .allMatch(verdict -> verdict.finding().orElseThrow().score()
                                > verdict.finding().orElseThrow().threshold()
                        == (verdict.status() == Verdict.Status.ALERT));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 60})
    void aDailyCycleIsFoundWhateverTheIntervalSoThatNoonAtNightAlerts(int minutes) {
        int day = 1440 / minutes;
        int night = 9 * day + 3 * day / 4;
        Feed feed = Feed.zeros(10 * day, 4);
        feed.set(
                0,
                10 * day,
                (t, k) -> (1 + k) * (40 + 8 * Math.sin(2 * Math.PI * t / day)) + feed.random.nextGaussian());
        feed.values[night] = feed.values[night - day / 2];
        List<Slab> slabs = feed.slabs();
        for (int t = 0; t < slabs.size(); t++) {
            slabs.set(t, slabs.get(t).withTime(t * 60_000L * minutes));
        }
        List<Verdict> verdicts = Feed.run(slabs);
        assertThat(alerts(verdicts)).contains(night).hasSizeLessThan(3 + slabs.size() / 100);
        assertThat(finding(verdicts, night).outliers().get(0).expected())
                .isCloseTo(
                        32.0
                                * (1
                                        + finding(verdicts, night)
                                                .outliers()
                                                .get(0)
                                                .index()
                                                .get(0)),
                        withinPercentage(10));
        assertThat(verdicts.subList(48, slabs.size())).noneMatch(verdict -> verdict.status() == Verdict.Status.WARMING);
    }

    @Test
    void aWeeklyCycleIsFoundSoThatAMidweekLevelOnASundayAlerts() {
        Feed feed = Feed.zeros(8 * 168, 4);
        int sunday = 7 * 168 + 6 * 24 + 12;
        feed.set(
                0,
                8 * 168,
                (t, k) -> (1 + k) * (50 + 4 * Math.cos((t == sunday ? 72 : t) * Math.PI / 84 - 72 * Math.PI / 84))
                        + feed.random.nextGaussian());
        assertThat(feed.alerts().stream().filter(seq -> seq > 5 * 168))
                .contains(sunday)
                .hasSizeLessThan(4);
        assertThat(finding(feed.run(), sunday).outliers().get(0).expected())
                .isCloseTo(
                        46.1
                                * (1
                                        + finding(feed.run(), sunday)
                                                .outliers()
                                                .get(0)
                                                .index()
                                                .get(0)),
                        withinPercentage(2));
    }

    @Test
    void oneAbsurdValueDoesNotBlindACellThatStartedLate() {
        Feed feed = Feed.gaussian(9, 2000, 12);
        feed.set(0, 1000, (t, k) -> k == 3 ? Double.NaN : feed.values[t][k]);
        assertThat(feed.spike(1500, 1e12, 3).spike(1900, 30, 3).alerts()).contains(1500, 1900);
    }

    @Test
    void aCycleIsFoundAfterTheIntervalHasChanged() {
        Feed feed = Feed.zeros(1200, 4);
        feed.set(0, 1200, (t, k) -> 40 + (t < 100 ? 0 : 8 * Math.sin(t * Math.PI / 12)) + feed.random.nextGaussian());
        feed.values[1170] = feed.values[1158];
        List<Slab> slabs = feed.slabs();
        for (int t = 0; t < 100; t++) {
            slabs.set(t, slabs.get(t).withTime(t * 1000L));
        }
        assertThat(alerts(Feed.run(slabs))).contains(1170);
    }

    @Test
    void theWholeStreamStopsGrowingBeforeItIsAsLargeAsAPlainWindow() {
        Detector detector = new Detector(Feed.settings());
        List<Slab> slabs = Feed.gaussian(7, 12_000, 8, 6).slabs();
        long[] bytes = IntStream.range(0, slabs.size())
                .mapToLong(t -> {
                    detector.judge(slabs.get(t).withTime(t * 3_600_000L));
                    return detector.bytes();
                })
                .toArray();
        long grown = Arrays.stream(bytes, 8000, 10_000).max().orElseThrow();
        // A window of doubles, with the model and the histories of a stream that has no long memory.
        long plain = 336 * (8 * 48 + 200) + 48 * 128 + 20_000;
        assertThat(Arrays.stream(bytes, 10_000, 12_000).max().orElseThrow())
                .isCloseTo(grown, withinPercentage(1))
                .isLessThan(plain);
    }

    @Test
    void anOldStreamIsRestoredWithItsHabitsAndItsCycle() {
        Feed feed = Feed.gaussian(8, 7000, 4, 3).add(6520, 6600, (t, k) -> k == 2 ? 40 : 0);
        feed.add(0, 7000, (t, k) -> feed.random.nextDouble() < 0.002 ? 30 : 0);
        List<Slab> slabs = feed.slabs();
        Detector unbroken = new Detector(Feed.settings());
        slabs.subList(0, 6500).forEach(unbroken::judge);
        Detector restored = Detector.restore(Feed.settings(), unbroken.checkpoint(), past -> slabs.get((int) past));
        for (int seq = 6500; seq < 7000; seq++) {
            restored = seq % 11 == 10
                    ? Detector.restore(Feed.settings(), restored.checkpoint(), past -> slabs.get((int) past))
                    : restored;

            assertThat(restored.judge(slabs.get(seq))).isEqualTo(unbroken.judge(slabs.get(seq)));
        }
    }

    private static long incidentsFrom(int first, List<Verdict> verdicts) {
        return verdicts.stream()
                .filter(verdict -> verdict.seq() >= first && verdict.incident().orElse(-1) == verdict.seq())
                .count();
    }

    private static double meanScore(List<Verdict> verdicts, int from, int to) {
        return IntStream.range(from, to)
                .mapToDouble(seq -> finding(verdicts, seq).score())
                .average()
                .orElseThrow();
    }
}

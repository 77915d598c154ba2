package dev.slabwatch.model;

import static dev.slabwatch.model.Feed.finding;
import static dev.slabwatch.model.Feed.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a cell does on a schedule is ordinary, and it is a fault when that stops. */
class RhythmsTest {
    private static final int DAY_MINUTES = 1440;

    @ParameterizedTest
    @ValueSource(ints = {20, 47, 60, 173})
    void peaksOfAnyPeriodAreQuietAndHideNoSmallerRiseBetweenThem(int period) {
        int rise = 3800 / period * period + period / 3;
        List<Integer> alerts = peaks(period, 4200).addTo(1, rise, rise + 5, 20).alertsFrom(2 * DAY_MINUTES);

        assertThat(alerts).containsAll(range(rise, rise + 5));
        assertThat(alerts).noneMatch(seq -> seq % period == 0).hasSizeLessThan(15);
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 47, 173})
    void aPeakThatDoesNotComeAlertsAndNamesItsCell(int period) {
        int due = 3600 / period * period;
        List<Verdict> verdicts = peaks(period, due).run();

        int first = Feed.alerts(verdicts).stream()
                .filter(seq -> seq >= due)
                .findFirst()
                .orElseThrow();
        assertThat(first).isLessThanOrEqualTo(due + 2 + period / 50);
        Finding.Reason reason = finding(verdicts, first).reasons().get(0);
        assertThat(reason.cell()).containsExactly(1);
        assertThat(reason.expected()).isBetween(60.0, 100.0);
    }

    @ParameterizedTest
    @ValueSource(doubles = {13, 47.3, 60, 170})
    void aSmoothCycleOfAnyLengthHidesNoRiseWithinItsSwing(double period) {
        int trough = (int) (Math.floor(3800 / period) * period);
        List<Integer> alerts =
                waves(period, 4200).addTo(1, trough, trough + 10, 14).alertsFrom(DAY_MINUTES);
        assertThat(alerts).containsAll(range(trough, trough + 10)).hasSizeLessThan(30);
    }

    @ParameterizedTest
    @ValueSource(doubles = {20, 47.3, 130})
    void aSmoothCycleThatStopsAlertsBeforeItsPeakWasDue(double period) {
        int trough = (int) (Math.floor(3800 / period) * period);
        List<Verdict> verdicts = waves(period, trough).run();
        assertThat(Feed.alerts(verdicts).stream().filter(seq -> seq > trough && seq <= trough + period / 2))
                .hasSizeGreaterThan(3)
                .anyMatch(seq -> finding(verdicts, seq).reasons().get(0).cell().equals(List.of(1)));
    }

    @Test
    void aCycleThatDividesTheDayIsNotFollowedTwiceOnceTheDayIsLearned() {
        Feed feed = waves(180, 4200).add(0, 4200, (t, k) -> 30 * Math.cos(2 * Math.PI * t / DAY_MINUTES));
        assertThat(feed.alertsFrom(2 * DAY_MINUTES)).hasSizeLessThan(12);
    }

    @Test
    void aCellKeepsItsOwnCycleThroughARestoreAndANewName() {
        Feed feed = waves(47.3, 3000).set(0, 2500, (t, k) -> Double.NaN, 3);
        List<Slab> slabs = feed.slabs().stream()
                .map(slab -> slab.time().orElseThrow() < 2500 * 60_000L
                        ? firstThree(slab)
                        : slab.withNames(List.of(List.of("a", "b", "c", "d"))))
                .toList();
        Detector original = new Detector(Feed.settings());
        slabs.subList(0, 2450).forEach(original::judge);
        Detector restored = Detector.restore(Feed.settings(), original.checkpoint(), seq -> slabs.get((int) seq));
        List<Verdict> verdicts =
                slabs.subList(2450, 3030).stream().map(original::judge).toList();
        assertThat(Feed.alerts(verdicts).stream().filter(n -> n >= 550)).hasSizeGreaterThan(10);
        assertThat(slabs.subList(2450, 3030).stream().map(restored::judge)).isEqualTo(verdicts);
    }

    @Test
    void aPeakThatWasDueDuringAGapInTheDataIsNotMissed() {
        List<Slab> slabs = new ArrayList<>(peaks(60, 4200).slabs());
        slabs.subList(3590, 3610).clear();

        assertThat(Feed.alerts(Feed.run(slabs))).noneMatch(seq -> seq >= 3590 && seq < 3640);
    }

    @Test
    void aJobThatRestsAtWeekendsIsNotMissedThen() {
        Feed feed = Feed.noise(5, 24 * 70, 3, 20, 1);
        feed.add(0, 24 * 70, (t, k) -> k == 0 && t % 24 == 3 && t / 24 % 7 < 5 ? 200 : 0);

        assertThat(feed.alertsFrom(24 * 21)).noneMatch(seq -> seq % 24 >= 3 && seq % 24 <= 5);
    }

    @Test
    void aRestoredDetectorMissesTheSamePeak() {
        List<Slab> slabs = peaks(47, 3572).slabs();
        Detector original = new Detector(Feed.settings());
        slabs.subList(0, 3526).forEach(original::judge);
        Checkpoint checkpoint = original.checkpoint();
        Detector restored = Detector.restore(Feed.settings(), checkpoint, seq -> slabs.get((int) seq));

        List<Verdict> verdicts =
                slabs.subList(3526, 3700).stream().map(original::judge).toList();
        assertThat(Feed.alerts(verdicts)).isNotEmpty();
        assertThat(slabs.subList(3526, 3700).stream().map(restored::judge)).isEqualTo(verdicts);
    }

    @ParameterizedTest
    @CsvSource({"1,0", "15,0", "0,1"})
    void aBurstOnOneDayOfEachMonthIsQuietAndTheSameOnAnotherDayAlerts(int dayOfMonth, int daysAhead) {
        IntPredicate due = t -> LocalDate.ofEpochDay(t + daysAhead).getDayOfMonth() == Math.max(1, dayOfMonth);
        int stray = (int) LocalDate.of(1971, 10, 8).toEpochDay();
        Feed feed = Feed.noise(6, 730, 4, 1000, 30).everyMinutes(DAY_MINUTES);
        feed.add(0, 730, (t, k) -> k == 2 && (due.test(t) || t == stray) ? 3000 : 0);

        assertThat(feed.alertsFrom(215)).contains(stray).noneMatch(due::test);
    }

    @Test
    void variationThatDiesAwayAlertsWithinAnHour() {
        Feed feed = Feed.noise(7, 1800, 6, 0, 1).everyMinutes(1);
        feed.set(1500, 1800, (t, k) -> 0.05 * feed.values[t][k], 2);

        Verdict first = Feed.firstWith(Finding.How.CALM, feed.run());
        assertThat(first.seq()).isBetween(1500L, 1560L);
        assertThat(first.finding().orElseThrow().reasons().get(0).cell()).containsExactly(2);
    }

    @Test
    void cellsThatAreAbsentEveryNightAreQuietAndStillWatchedByDay() {
        int fault = 96 * 12 + 48;
        Feed feed = Feed.noise(8, 96 * 14, 3, 200, 8).everyMinutes(15).addTo(1, fault, fault + 4, 200);
        feed.set(0, 96 * 14, (t, k) -> t % 96 < 32 || t % 96 >= 72 ? Double.NaN : feed.values[t][k]);

        assertThat(feed.alertsFrom(96 * 3)).containsAll(range(fault, fault + 4)).hasSizeLessThan(10);
    }

    @Test
    void fiveWeeksOfDailyDataAreEnough() {
        Feed feed = Feed.noise(9, 60, 1, 8000, 240).everyMinutes(DAY_MINUTES);

        assertThat(feed.addTo(0, 35, 36, 2400).alerts()).contains(35).hasSizeLessThan(3);
    }

    @Test
    void aCounterThatIsReadAtUnevenTimesIsJudgedByItsRate() {
        Feed feed = Feed.zeros(1, 1);
        List<Slab> slabs = new ArrayList<>();
        long time = 0;
        double total = 0;
        for (int t = 0; t < 1500; t++) {
            long millis = feed.random.nextLong(35_000, 85_000);
            time += millis;
            total += (double) millis * (t >= 1400 && t < 1410 ? 0.8 : 1) * (1 + 0.01 * feed.random.nextGaussian());
            slabs.add(Slab.dense(feed.shape, new double[] {total}).withTime(time));
        }

        assertThat(Feed.alerts(Feed.run(slabs)).stream().filter(seq -> seq > 600))
                .containsAll(range(1400, 1410))
                .hasSizeLessThan(16);
    }

    @Test
    void theDayAfterADailyPeakFailedToComeIsQuiet() {
        int from = 288 * 12;
        Feed feed = Feed.zeros(288 * 15, 1).everyMinutes(5);
        feed.set(0, 288 * 15, (t, k) -> feed.count(t / 288 == 12 ? 150 : 575 - 425 * Math.cos(t * Math.PI / 144)));
        List<Integer> alerts = feed.alertsFrom(from);

        assertThat(alerts.get(0)).isLessThan(from + 72);
        assertThat(alerts.stream().filter(seq -> seq >= from + 288 && seq < from + 576))
                .hasSizeLessThan(7);
    }

    /** Returns four cells by the minute, of which cell 1 has a peak of 40 σ in each period before slab {@code until}. */
    private static Feed peaks(int period, int until) {
        return Feed.noise(period, 4200, 4, 20, 1.5)
                .everyMinutes(1)
                .add(0, until, (t, k) -> k == 1 && t % period == 0 ? 60 : 0);
    }

    /** Returns four cells by the minute. Cell 1 swings by 40 σ before slab {@code until}, and cell 2 at another period. */
    private static Feed waves(double period, int until) {
        return Feed.noise(1, 4200, 4, 100, 1)
                .everyMinutes(1)
                .add(0, until, (t, k) -> k == 1 ? 20 - 20 * Math.cos(2 * Math.PI * t / period) : 0)
                .add(0, 4200, (t, k) -> k == 2 ? 20 * Math.sin(2 * Math.PI * t / (1.37 * period)) : 0);
    }

    private static Slab firstThree(Slab slab) {
        double[] values = {
            slab.cells().get(0), slab.cells().get(1), slab.cells().get(2)
        };
        return Slab.dense(Shape.of(3), values)
                .withNames(List.of(List.of("a", "b", "c")))
                .withTime(slab.time().orElseThrow());
    }

    @Test
    void oneWildPeakDoesNotHideASchedule() {
        int missed = 97 * 42 + 5;
        Feed feed = Feed.noise(1, 4200, 4, 20, 1)
                .everyMinutes(1)
                .addTo(0, 120, 121, 900)
                .add(150, 4200, (t, k) -> k == 0 && t % 97 == 5 && t != missed ? 40 : 0);

        assertThat(feed.alertsFrom(1500)).isNotEmpty().allMatch(seq -> seq >= missed && seq < missed + 7);
    }
}

package dev.slabwatch.model;

import static dev.slabwatch.model.Feed.alerts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What happens at the same time each day or week is ordinary then, and only then. */
class CyclesTest {
    @Test
    void aDailyRiseThatNeverComesAlertsByTheMorningAlthoughItsCellDriftedAsFarBeforeTheDayWasLearned() {
        int night = 288 * 12 + 36;
        for (int seed = 0; seed < 10; seed++) {
            Feed feed = Feed.noise(seed, night + 72, 1, 0, 1).everyMinutes(5);
            feed.set(0, night + 72, (t, k) -> {
                double mean = t >= night ? 150 : 575 - 425 * Math.cos(2 * Math.PI * (t - 36) / 288);
                return Math.rint(mean + Math.sqrt(mean) * feed.values[t][k]);
            });

            assertThat(feed.alertsFrom(night)).as("seed %d", seed).isNotEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"60,1", "10,4", "2,12"})
    void aNightlyJobIsQuietFromItsFourthDayAndAlertsAtAnotherTime(int minutes, int length) {
        int day = 1440 / minutes;
        int stray = 8 * day + day / 2;
        Feed feed = Feed.noise(minutes, 9 * day, 5, 30, 1).everyMinutes(minutes);
        IntStream.range(0, 9).map(n -> n * day + day / 8).forEach(start -> feed.addTo(3, start, start + length, 40));
        assertThat(feed.addTo(3, stray, stray + length, 40).alertsFrom(3 * day))
                .contains(stray)
                .noneMatch(seq -> seq % day >= day / 8 && seq % day < day / 8 + length);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "24"})
    void officeHoursFollowTheLocalClocksAcrossDaylightSaving(String period) {
        ZonedDateTime start = LocalDate.of(2025, 10, 5).atStartOfDay(ZoneId.of("America/Chicago"));
        Feed feed = Feed.noise(2, 35 * 24, 6, 100, 3);
        feed.add(0, 35 * 24, (t, k) -> (start.plusHours(t).getHour() + 15) % 24 < 8 ? 300 + 20 * k : 0);
        List<Slab> slabs = feed.slabs();
        slabs.replaceAll(slab ->
                slab.withTime(slab.time().orElseThrow() + start.toInstant().toEpochMilli()));

        Function<String, List<Integer>> afterTheChange =
                zone -> alerts(Feed.run(slabs, "period=" + period, "time-zone=" + zone)).stream()
                        .filter(seq -> seq >= 28 * 24)
                        .toList();
        assertThat(afterTheChange.apply("America/Chicago")).hasSizeLessThan(2);
        assertThat(afterTheChange.apply("UTC")).hasSizeGreaterThan(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "168"})
    void aHolidayNeitherRestartsTheWarmUpNorHidesAnOutageAfterIt(String period) {
        Feed feed = Feed.zeros(8 * 168, 6);
        int outage = 45 * 24 + 12;
        feed.set(0, 8 * 168, (t, k) -> {
            boolean free = t / 24 % 7 > 4 || (t / 24 >= 37 && t / 24 < 42);
            return feed.count((free ? 30 : 120) * (2 - Math.cos(t * Math.PI / 12)) * (1 + k / 4.0));
        });
        List<Verdict> verdicts = feed.set(outage, outage + 2, (t, k) -> 0).run("period=" + period);
        assertThat(verdicts.subList(400, verdicts.size()))
                .noneMatch(verdict -> verdict.status() == Verdict.Status.WARMING);
        assertThat(alerts(verdicts).stream().filter(seq -> seq >= 42 * 24))
                .contains(outage, outage + 1)
                .hasSizeLessThan(8);
    }
}

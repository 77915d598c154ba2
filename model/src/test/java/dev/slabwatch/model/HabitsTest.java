package dev.slabwatch.model;

import static dev.slabwatch.model.Feed.alerts;
import static dev.slabwatch.model.Feed.finding;
import static dev.slabwatch.model.Feed.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Verdict;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever a cell does again and again is ordinary, whatever its distribution. */
class HabitsTest {
    @ParameterizedTest
    @CsvSource({"1,1,15,50", "2,5,25,80", "3,16,10,40"})
    void valvesThatKeepSwitchingAreQuietAndALevelTheyNeverHadAlerts(long seed, int cells, int shortest, int longest) {
        Feed feed = Feed.noise(seed, 2500, cells, 3, 0.2).everyMinutes(1);
        for (int cell = 0; cell < cells; cell++) {
            boolean open = feed.random.nextBoolean();
            for (int t = 0; t < 2500; open = !open) {
                int end = Math.min(2500, t + feed.random.nextInt(shortest, longest));
                feed.addTo(cell, t, end, open ? 15 : 0);
                t = end;
            }
        }
        feed.set(2200, 2208, (t, k) -> k == 0 ? 34 : feed.values[t][k]);
        assertThat(feed.alertsFrom(400)).containsAll(range(2201, 2208)).hasSizeLessThan(8 + 15);
    }

    @Test
    void aFaultThatAnOldStreamHasHadTwiceStillAlertsTheThirdTime() {
        Feed feed = Feed.noise(4, 3000, 6, 3, 0.2).everyMinutes(1);
        IntStream.of(2300, 2600, 2900).forEach(start -> feed.addTo(2, start, start + 20, 15));
        assertThat(feed.alerts()).containsAll(range(2900, 2920));
    }

    @Test
    void rareTasksAreQuietAfterADay() {
        Feed feed = Feed.noise(5, 4000, 5, 4, 0.5).everyMinutes(1);
        for (int cell = 0; cell < 5; cell++) {
            for (int t = feed.random.nextInt(150); t < 3990; t += feed.random.nextInt(100, 200)) {
                feed.addTo(cell, t, t + 4, 70);
            }
        }
        assertThat(feed.alertsFrom(1440)).hasSizeLessThan(15);
    }

    @Test
    void oneWildCellHidesNoOther() {
        Feed feed = Feed.noise(6, 1800, 7, 30, 1).everyMinutes(1);
        feed.add(0, 1800, (t, k) -> k == 6 ? 50 / feed.random.nextDouble(1e-6, 1) : 0);
        List<Verdict> verdicts = feed.addTo(2, 1600, 1604, -11).run();
        assertThat(alerts(verdicts)).containsAll(range(1601, 1604)).hasSizeLessThan(22);
        assertThat(finding(verdicts, 1602).outliers())
                .anyMatch(cell -> cell.index().equals(List.of(2)));
    }

    @Test
    void anErrorRateMayJumpAtNightWhenRequestsAreFewButNotAtNoon() {
        Feed feed = Feed.zeros(9 * 288, 5).everyMinutes(5);
        int noon = 8 * 288 + 144;
        feed.set(0, 9 * 288, (t, k) -> {
            double requests = Math.rint(415 - 385 * Math.cos(t * Math.PI / 144));
            return feed.count(requests * (k == 1 && t >= noon && t < noon + 5 ? 0.12 : 0.004)) / requests;
        });
        assertThat(feed.alertsFrom(3 * 288)).containsAll(range(noon, noon + 5)).hasSizeLessThan(5 + 15);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aCellThatStepsAndOftenClimbsByManyStepsHasNoFixedLevels(long seed) {
        Feed feed = Feed.noise(seed, 6000, 4, 10, 0.02).everyMinutes(1);
        for (int t = 0; t < 5900; t += feed.random.nextInt(40, 70)) {
            feed.addTo(0, t, t + 15, 8);
        }
        for (int t = 100; t < 5900; t += feed.random.nextInt(300, 500)) {
            feed.addTo(0, t, t + 3, 30);
        }
        assertThat(feed.alertsFrom(3000, "period=none")).hasSizeLessThan(12);
    }
}

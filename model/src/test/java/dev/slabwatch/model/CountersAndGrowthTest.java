package dev.slabwatch.model;

import static dev.slabwatch.model.Feed.alerts;
import static dev.slabwatch.model.Feed.finding;
import static dev.slabwatch.model.Feed.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Counters, steady growth and random walks are quiet, and a stall or a jump alerts. */
class CountersAndGrowthTest {
    @Test
    void countersMayRestartButNotStall() {
        Feed feed = Feed.zeros(1500, 4).everyMinutes(1).set(0, 1, (t, k) -> 1e12);
        feed.set(
                1,
                1500,
                (t, k) -> t == 600 + 100 * k
                        ? 7
                        : feed.values[t - 1][k] + (k == 2 && t >= 1300 && t < 1330 ? 0 : feed.count(60 + 20 * k)));
        List<Verdict> verdicts = feed.run();
        assertThat(alerts(verdicts))
                .containsAll(range(1300, 1330))
                .doesNotContain(600, 700, 800, 900)
                .hasSizeLessThan(36);

        Finding.Outlier stalled = finding(verdicts, 1300).outliers().get(0);
        assertThat(stalled.value()).isEqualTo(feed.values[1300][2]);
        assertThat(stalled.expected() - stalled.value()).isCloseTo(100, within(15.0));
    }

    @Test
    void lostSlabsAreNoJumpInACounter() {
        Feed feed = Feed.zeros(600, 3).everyMinutes(1);
        List<Slab> slabs = feed.set(1, 600, (t, k) -> feed.values[t - 1][k] + feed.count(200))
                .slabs();
        slabs.subList(500, 505).clear();
        assertThat(alerts(Feed.run(slabs, "false-alarm-rate=0.0002"))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 3, -2})
    void steadyGrowthIsQuietAndADipAlerts(double slope) {
        Feed feed = Feed.noise(3, 1400, 3, 9000, 1).everyMinutes(5).add(0, 1400, (t, k) -> slope * t * (1 + k));
        assertThat(feed.addTo(1, 1200, 1204, -60).alerts()).contains(1200).hasSizeLessThan(14);
    }

    @Test
    void growthThatStallsAlerts() {
        Feed feed = Feed.noise(4, 1300, 4, 500, 1)
                .everyMinutes(1)
                .add(0, 1300, (t, k) -> 4 * (k == 1 ? Math.min(t, 1200) : t));
        assertThat(feed.alertsFrom(1200)).anyMatch(seq -> seq < 1215);
    }

    @ParameterizedTest
    @CsvSource({"1,1", "2,6", "3,20"})
    void randomWalksAreQuietAndAJumpAlerts(long seed, int cells) {
        Feed feed = Feed.noise(seed, 2500, cells, 400, 1).everyMinutes(1);
        feed.set(1, 2500, (t, k) -> feed.values[t - 1][k] + 0.3 * feed.random.nextGaussian());
        assertThat(feed.addTo(0, 2200, 2500, 10).alerts())
                .containsAll(range(2200, 2248))
                .hasSizeLessThan(48 + 23);
    }

    @Test
    void manyRandomWalksDoNotCreepTowardsTheThresholdAsTheBlocksGrowLong() {
        Feed feed = Feed.noise(1, 3700, 100, 1000, 1).everyMinutes(1);
        List<Verdict> verdicts = feed.set(1, 3700, (t, k) -> feed.values[t - 1][k] + feed.random.nextGaussian())
                .run();

        assertThat(range(3200, 3700).stream()
                        .mapToDouble(seq -> finding(verdicts, seq).score())
                        .average()
                        .orElseThrow())
                .isLessThan(1.6);
    }

    @Test
    void cellsThatWanderBackToTheirEarlierNormalAreNoIncident() {
        Feed feed = Feed.noise(5, 1600, 12, 1000, 1).everyMinutes(1);
        feed.set(1, 1600, (t, k) -> feed.values[t - 1][k] + feed.random.nextGaussian());

        // The cell comes back 20 steps of its walk away from where it left.
        feed.addTo(0, 1400, 1470, 400).addTo(0, 1470, 1600, feed.values[1399][0] - feed.values[1470][0] + 20);

        assertThat(feed.alertsFrom(1390)).containsAll(range(1400, 1448)).noneMatch(seq -> seq >= 1470);
    }

    @Test
    void aPartialSlabIsNotWhatTheNextChangeIsMeasuredFrom() {
        Feed feed = Feed.zeros(600, 3).everyMinutes(1);
        feed.set(1, 600, (t, k) -> feed.values[t - 1][k] + feed.count(200));
        List<Slab> slabs =
                feed.set(500, 501, (t, k) -> feed.values[499][k] + 20).slabs();
        slabs.set(500, slabs.get(500).asPartial());
        assertThat(alerts(Feed.run(slabs))).doesNotContain(500, 501);
    }
}

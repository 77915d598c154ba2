package dev.slabwatch.model;

import static dev.slabwatch.model.Feed.alerts;
import static dev.slabwatch.model.Feed.finding;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Verdict;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A small deviation that lasts adds up to an alert. */
class SlowEvidenceTest {
    @ParameterizedTest
    @ValueSource(doubles = {0.01, -0.04})
    void aLeakIsNamedAsDriftingBeforeItReachesFiveSigma(double perSlab) {
        Feed feed = Feed.noise(1, 2000, 10, 200, 1)
                .everyMinutes(1)
                .add(1200, 2000, (t, k) -> k == 4 ? perSlab * (t - 1200) : 0);
        Verdict first = Feed.firstWith(Finding.How.DRIFTING, feed.run());
        assertThat(first.seq()).isBetween(1200L, 1200 + (long) Math.abs(5 / perSlab));
        assertThat(first.finding().orElseThrow().reasons().get(0)).satisfies(reason -> {
            assertThat(reason.cell()).containsExactly(4);
            assertThat(reason.direction()).isEqualTo(perSlab > 0 ? Finding.Direction.UP : Finding.Direction.DOWN);
            // The expected value is the slow mean, which has followed less than half of the way.
            assertThat((reason.expected() - 200) / (perSlab * (first.seq() - 1200)))
                    .isBetween(-0.1, 0.5);
        });
    }

    @Test
    void aSmallCountThatDiesIsNamedWithinHalfAnHour() {
        Feed feed = Feed.zeros(1030, 12).everyMinutes(1);
        List<Verdict> verdicts = feed.set(0, 1030, (t, k) -> k == 7 && t >= 1000 ? 0 : feed.count(3.5))
                .run();
        assertThat(alerts(verdicts)).contains(1029).hasSizeLessThan(35);
        assertThat(finding(verdicts, 1029).reasons().get(0).cell()).containsExactly(7);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aNoisyLatencyThatIsSlowForAWhileIsOneIncident(long seed) {
        Feed feed = Feed.noise(seed, 1240, 9, 0, 0.25).everyMinutes(1).addTo(5, 1200, 1240, 1);
        List<Verdict> during = feed.map(log -> 80 * Math.exp(log)).run().subList(1200, 1240);
        assertThat(alerts(during)).hasSizeGreaterThan(20);
        assertThat(Feed.incidents(during)).hasSize(1);
    }
}

package dev.slabwatch.model;

import static dev.slabwatch.model.Feed.alerts;
import static dev.slabwatch.model.Feed.range;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One fault is one incident, and its end is none. */
class OneIncidentTest {
    private static final String STRICT = "false-alarm-rate=0.0002";

    @Test
    void aFallToTheLevelOfAShortStartUpIsNoReturnToNormal() {
        Feed feed = Feed.noise(1, 1600, 4, 100, 1)
                .everyMinutes(1)
                .addTo(0, 0, 70, -90)
                .addTo(0, 1500, 1540, -90);

        assertThat(feed.alerts()).containsAll(range(1500, 1540));
    }

    @Test
    void anIncidentKeepsItsIdAcrossAShortLullButNotALongOne() {
        Feed feed = Feed.gaussian(1, 300, 8, 6);
        List<Verdict> verdicts = feed.spike(200, 500, 1, 1)
                .spike(215, 500, 1, 1)
                .spike(260, 500, 1, 1)
                .run(STRICT);
        assertThat(alerts(verdicts)).containsExactly(200, 215, 260);
        assertThat(Feed.incidents(verdicts)).containsExactly(200L, 260L);
        assertThat(verdicts.get(201).incident()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"cell,70", "cell,600", "row,150", "outage,70", "outage,250"})
    void theReturnToAnEarlierNormalIsSilentAndTheNextFaultAlerts(String fault, int length) {
        Feed feed = Feed.poisson(2, 150, 700 + length, 5, 4);
        feed.set(500, 500 + length, (t, k) -> switch (fault) {
            case "cell" -> feed.values[t][k] + (k == 6 ? 400 : 0);
            case "row" -> k < 4 ? 0 : feed.values[t][k];
            default -> 0;
        });
        List<Verdict> verdicts = feed.spike(650 + length, 600, 3, 3).run(STRICT);
        assertThat(verdicts.get(547).notes()).contains(Verdict.Note.ADAPTED);
        assertThat(Feed.incidents(verdicts)).containsExactly(500L, 650L + length);
    }

    @ParameterizedTest
    @CsvSource({"2,1e11", "5,1e11", "2,-1e11", "60,1e11", "2,3e8"})
    void noWrongClockSwitchesDetectionOff(int slabsAffected, double error) {
        List<Slab> slabs = Feed.gaussian(3, 400, 8, 6)
                .add(290, 320, (t, k) -> k < 6 ? 60 : 0)
                .slabs();
        for (int t = 280 - slabsAffected; t < 280; t++) {
            slabs.set(t, slabs.get(t).withTime(t * Feed.HOUR + (long) error));
        }
        assertThat(alerts(Feed.run(slabs, STRICT, "consecutive=2", "period=none")))
                .isEqualTo(range(291, 320));
    }

    @Test
    void everyKindOfMemorySurvivesARestore() {
        Feed feed = Feed.noise(4, 900, 6, 50, 1).everyMinutes(10);
        feed.set(1, 900, (t, k) -> feed.values[t - 1][k] + feed.random.nextInt(50, 70), 0);
        feed.add(0, 900, (t, k) -> (k == 1 && t / 37 % 2 == 0 ? 30 : 0) + (k == 2 && t % 144 < 3 ? 40 : 0));
        feed.addTo(3, 500, 600, 25).set(650, 720, (t, k) -> 50, 4).set(780, 800, (t, k) -> Double.NaN, 5);
        List<Slab> slabs = feed.slabs();

        Detector unbroken = new Detector(Feed.settings());
        Detector restored = new Detector(Feed.settings());
        for (int t = 0; t < slabs.size(); t++) {
            restored = t % 3 == 0
                    ? Detector.restore(Feed.settings(), restored.checkpoint(), seq -> slabs.get((int) seq))
                    : restored;
            assertThat(restored.judge(slabs.get(t))).isEqualTo(unbroken.judge(slabs.get(t)));
        }
    }
}

package dev.slabwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Slab;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A change of a setting forgets only what that setting makes wrong. */
class SettingChangesTest {
    private static final int DAY = 144;
    private static final int CHANGE = 9 * DAY;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mute=4",
                "irals-p=0.8",
                "max-names=70",
                "stream-memory=64",
                "rank=1",
                "window=100",
                "time-zone=Asia/Tokyo"
            })
    void theHabitsTheRoutinesAndTheCycleOutlastIt(String setting) {
        int stray = CHANGE + DAY / 2 + 5;

        assertThat(alertsAfter(feed().addTo(3, stray, stray + 1, 40), "rank=auto", setting))
                .containsExactly(stray);
    }

    @Test
    void aCellThatIsNoLongerMutedJoinsQuietlyAndIsThenJudged() {
        int fault = CHANGE + 2 * DAY - 20;

        assertThat(alertsAfter(feed().addTo(4, fault, fault + 1, 300), "mute=4", "mute="))
                .contains(fault)
                .noneMatch(seq -> seq < CHANGE + 30);
    }

    @Test
    void aStreamGoesOnWhenItsCellsLoseOrGainTheirMemory() {
        List<Slab> slabs = Feed.noise(2, 300, 120, 50, 1).spike(290, 40, 7).slabs();
        for (String[] memory : new String[][] {{"1", "256"}, {"256", "1"}}) {
            Detector before = new Detector(Feed.settings("false-alarm-rate=0.0002", "stream-memory=" + memory[0]));
            slabs.subList(0, 200).forEach(before::judge);
            Detector after = Detector.restore(
                    Feed.settings("false-alarm-rate=0.0002", "stream-memory=" + memory[1]),
                    before.checkpoint(),
                    seq -> slabs.get((int) seq));

            assertThat(Feed.alerts(
                            slabs.subList(200, 300).stream().map(after::judge).toList()))
                    .containsExactly(90);
        }
    }

    /** Five cells with a daily cycle, one of which runs a nightly job. */
    private static Feed feed() {
        Feed feed = Feed.noise(1, 11 * DAY, 5, 100, 1).everyMinutes(10);
        return feed.add(
                0, 11 * DAY, (t, k) -> 30 * Math.sin(2 * Math.PI * t / DAY) + (k == 3 && t % DAY == 20 ? 40 : 0));
    }

    private static List<Integer> alertsAfter(Feed feed, String before, String after) {
        List<Slab> slabs = feed.slabs();
        Detector first = new Detector(Feed.settings("false-alarm-rate=0.0001", before));
        slabs.subList(0, CHANGE).forEach(first::judge);
        Detector second = Detector.restore(
                Feed.settings("false-alarm-rate=0.0001", after), first.checkpoint(), seq -> slabs.get((int) seq));
        return Feed.alerts(slabs.stream().skip(CHANGE).map(second::judge).toList()).stream()
                .map(n -> CHANGE + n)
                .toList();
    }
}

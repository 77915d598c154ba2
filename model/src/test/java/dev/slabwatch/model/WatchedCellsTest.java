package dev.slabwatch.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bands that {@code cell-metrics} exports agree with the verdicts. */
class WatchedCellsTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void aCellAlertsByItselfOnlyOutsideItsBandUnlessItsReasonSaysHow(long seed) {
        Feed feed = seed % 2 == 0 ? Feed.gaussian(seed, 2000, 6) : Feed.poisson(seed, 40, 2000, 6);
        for (int t = 200; t < 1900; t += 90) {
            feed.addTo(t % 6, t, t + feed.random.nextInt(1, 30), feed.random.nextInt(4, 60));
            feed.addTo(feed.random.nextInt(6), t + 50, t + 52, feed.random.nextInt(4, 60));
        }
        Detector detector = new Detector(Feed.settings("cell-metrics=*", "false-alarm-rate=0.02"));
        int checked = 0;
        for (Slab slab : feed.slabs()) {
            List<Expectations.Watched> cells = new ArrayList<>();
            Verdict verdict = detector.judge(slab, 0, comparison -> {}, expected -> cells.addAll(expected.watched()));
            for (Finding.Reason reason : verdict.finding().map(Finding::reasons).orElse(List.of())) {
                if (reason.kind() == Finding.Kind.CELL && reason.how().isEmpty()) {
                    Expectations.Reading cell = cells.get(reason.cell().get(0)).reading();
                    assertThat(cell.actual() < cell.low() || cell.actual() > cell.high())
                            .as("%s in slab %d", cell, verdict.seq())
                            .isTrue();
                    checked++;
                }
            }
        }
        assertThat(checked).isGreaterThan(50);
    }

    @Test
    void theCellThatAnAlertBlamesCanBeReadInEarlierSlabs() {
        Feed feed = Feed.gaussian(5, 200, 3, 2).spike(150, 60, 1, 1);
        Detector detector = new Detector(Feed.settings());
        List<Optional<Expectations>> slabs = feed.slabs().stream()
                .map(slab -> detector.examine(slab, 0).expectations())
                .toList();
        Expectations before = slabs.get(149).orElseThrow();
        Expectations alert = slabs.get(150).orElseThrow();

        assertThat(before.blamed()).isEmpty();
        Expectations.Cell cell = alert.blamed().orElseThrow();
        assertThat(cell.in(alert).actual()).isGreaterThan(cell.in(alert).high());
        assertThat(cell.in(before).actual())
                .isCloseTo(feed.values[149][3], within(0.01))
                .isBetween(cell.in(before).low(), cell.in(before).high());
    }

    @Test
    void onlyTheChosenCellsAreReadAndTheVerdictsStayTheSame() {
        Feed feed = Feed.gaussian(5, 200, 3, 2).spike(150, 60, 1, 1);
        Detector detector = new Detector(Feed.settings("cell-metrics=1,*"));
        List<Expectations.Watched> cells = new ArrayList<>();
        List<Verdict> verdicts = feed.slabs().stream()
                .map(slab -> detector.judge(slab, 0, comparison -> {}, expected -> cells.addAll(expected.watched())))
                .toList();

        assertThat(cells.stream().map(Expectations.Watched::index).distinct())
                .containsExactly(List.of(1, 0), List.of(1, 1));
        assertThat(verdicts).isEqualTo(feed.run());
    }
}

package dev.slabwatch.model;

import static dev.slabwatch.model.Feed.alerts;
import static dev.slabwatch.model.Feed.finding;
import static dev.slabwatch.model.Feed.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Finding.Direction;
import dev.slabwatch.model.data.Finding.Kind;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.data.Verdict.Note;
import dev.slabwatch.model.settings.SettingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExplanationsAndRulesTest {
    private static final String STRICT = "false-alarm-rate=0.0002";
    private static final List<List<String>> NAMES =
            List.of(List.of("a", "b", "c", "d", "e", "f", "g", "h"), List.of("u", "v", "w", "x", "y", "z"));

    @Test
    void oneSpikeInAThreeWaySlabIsReportedAtItsExactIndex() {
        Shape shape = Shape.of(3, 5, 2);
        for (int cell = 0; cell < 30; cell++) {
            Feed feed = Feed.gaussian(cell, 151, 3, 5, 2);
            double clean = feed.values[150][cell];
            Finding found = finding(
                    feed.spike(150, cell % 2 == 0 ? 25 : 2500, shape.index(cell))
                            .run(),
                    150);
            List<Integer> index = IntStream.of(shape.index(cell)).boxed().toList();
            assertThat(found.outlierRuns().pairs()).containsExactly(cell, 1);
            assertThat(found.outliers().get(0).index()).isEqualTo(index);
            assertThat(found.outliers().get(0).expected()).isCloseTo(clean, within(5.0));
            assertThat(found.reasons().get(0).cell()).isEqualTo(index);
            assertThat(found.reasons().get(0).direction()).isEqualTo(Direction.UP);
        }
    }

    @Test
    void anAlertNamesItsRowOrColumnAndSetsValueAgainstExpected() {
        Feed feed = Feed.poisson(1, 60, 202, 8, 6);
        double usual = Arrays.stream(feed.values[200], 12, 18).sum();
        feed.set(200, 201, (t, k) -> k / 6 == 2 ? 0 : feed.values[t][k]).add(201, 202, (t, k) -> k % 6 == 4 ? 90 : 0);
        List<Verdict> verdicts = Feed.run(named(feed));
        Finding.Reason row = reason(finding(verdicts, 200), Kind.ROW);
        assertThat(row.name()).hasValue("c");
        assertThat(row.index()).hasValue(2);
        assertThat(row.direction()).isEqualTo(Direction.DOWN);
        assertThat(row.value()).isZero();
        assertThat(row.expected()).isCloseTo(usual, within(0.2 * usual));
        assertThat(reason(finding(verdicts, 201), Kind.COLUMN).name()).hasValue("y");
        assertThat(finding(verdicts, 201).outliers())
                .isNotEmpty()
                .allMatch(cell -> cell.names().get(1).equals("y"));
    }

    @Test
    void anAlertOffersObservedAndExpectedInTheSlabsOwnOrder() {
        Feed feed = Feed.gaussian(1, 151, 8, 6).spike(150, 50, 1, 2);
        Detector detector = new Detector(Feed.settings(STRICT));
        List<Comparison> offered = new ArrayList<>();
        List<List<String>> names = List.of(List.of("h", "g", "f", "e", "d", "c", "b", "a"), NAMES.get(1));
        feed.slabs()
                .forEach(slab -> detector.judge(slab.withNames(names), 0, comparison -> offered.add(comparison.get())));
        assertThat(offered).hasSize(1);
        assertThat(offered.get(0).observed().toArray()).isEqualTo(feed.values[150]);
        assertThat(offered.get(0).expected().cells().get(8)).isCloseTo(feed.values[150][8] - 50, within(5.0));
        assertThat(offered.get(0).z().cells().get(8)).isGreaterThan(20);
        assertThat(offered.get(0).z().names()).isEqualTo(names);
    }

    @Test
    void aSurgeThatThePatternsExplainIsALevelAlert() {
        Feed feed = Feed.gaussian(2, 201, 8, 6);
        Finding found =
                finding(feed.add(200, 201, (t, k) -> 2 * feed.values[t][k]).run(), 200);
        Finding.Reason level = reason(found, Kind.LEVEL);
        assertThat(level.direction()).isEqualTo(Direction.UP);
        assertThat(level.value() / level.expected()).isBetween(2.0, 4.5);
    }

    @Test
    void ordinaryCountsInQuietCellsAreNotOutliers() {
        Feed feed = Feed.poisson(3, 0.02, 400, 20, 20).map(count -> Math.min(count, 2));
        assertThat(feed.run().subList(48, 400))
                .allMatch(v -> v.finding().orElseThrow().outlierRuns().count() == 0);
    }

    @Test
    void somethingInAFrameIsFlaggedWhereItIs() {
        Feed feed = Feed.zeros(60, 40, 48, 3);
        feed.set(
                0, 60, (t, k) -> Math.rint(100 + k / 3 % 48 + 10 * Math.sin(t / 5.0) + 3 * feed.random.nextGaussian()));
        feed.add(55, 56, (t, k) -> k / 144 >= 10 && k / 144 < 26 && k / 3 % 48 >= 20 && k / 3 % 48 < 36 ? 60 : 0);
        List<Verdict> verdicts = feed.run(STRICT);
        assertThat(alerts(verdicts)).containsExactly(55);
        assertThat(finding(verdicts, 55).outlierRuns().count()).isBetween(3L * 15 * 15, 3L * 17 * 17);
        assertThat(finding(verdicts, 55).outlierRuns().contains(feed.shape.cell(18, 28, 1)))
                .isTrue();
        assertThat(finding(verdicts, 54).outlierRuns().count()).isZero();
    }

    @Test
    void directionKeepsRisesOrDrops() {
        assertThat(upThenDown().alerts(STRICT)).containsExactly(150, 160, 170, 180);
        assertThat(upThenDown().alerts(STRICT, "direction=up")).containsExactly(150, 170);
        List<Verdict> drops = upThenDown().run(STRICT, "direction=down");
        assertThat(alerts(drops)).containsExactly(160, 180);
        assertThat(drops.get(150).notes()).containsExactly(Note.SUPPRESSED);
    }

    @Test
    void smallChangesCanBeIgnored() {
        Feed feed = Feed.gaussian(4, 200, 8, 6)
                .spike(150, 15, 1, 1)
                .spike(160, 90, 1, 1)
                .add(170, 171, (t, k) -> k < 12 ? 9 : 0);
        assertThat(feed.alerts(STRICT)).containsExactly(150, 160, 170);
        assertThat(feed.alerts(STRICT, "min-change=30")).containsExactly(160);
        assertThat(feed.alerts(STRICT, "min-relative-change=1")).containsExactly(160);
    }

    @Test
    void rowsColumnsAndCellsCanBeMutedByNameOrPosition() {
        Feed feed = Feed.gaussian(5, 200, 8, 6)
                .spike(150, 50, 1, 0)
                .spike(160, 50, 2, 3)
                .spike(170, 50, 4, 4)
                .spike(180, 50, 4, 5);
        assertThat(feed.alerts(STRICT, "mute=1; *,3; 4,4")).containsExactly(180);
        assertThat(alerts(Feed.run(named(feed), STRICT, "mute=b,*; *,x; e,y"))).containsExactly(180);
    }

    @Test
    void aHardLimitAlertsOnValuesThatTheModelExpectsAndNeverAdapts() {
        Feed feed = Feed.gaussian(6, 300, 8, 6).add(0, 300, (t, k) -> k == 9 ? 500 : 0);
        List<Verdict> verdicts = feed.run("upper-limit=400");
        assertThat(alerts(verdicts)).isEqualTo(range(48, 300));
        assertThat(reason(finding(verdicts, 299), Kind.LIMIT).cell()).containsExactly(1, 3);
        assertThat(reason(finding(verdicts, 299), Kind.LIMIT).expected()).isEqualTo(400);
        assertThat(feed.alerts("lower-limit=400")).isEqualTo(range(48, 300));
        assertThat(feed.alerts(STRICT, "lower-limit=0", "upper-limit=900")).isEmpty();
    }

    @Test
    void anAlertCanWaitForSeveralSlabsInARow() {
        Feed feed = Feed.gaussian(7, 200, 8, 6)
                .add(120, 122, (t, k) -> k == 3 ? 50 : 0)
                .add(150, 155, (t, k) -> k == 3 ? 50 : 0);
        List<Verdict> verdicts = feed.run(STRICT, "consecutive=3");
        assertThat(alerts(verdicts)).containsExactly(152, 153, 154);
        assertThat(verdicts.get(154).incident()).hasValue(152);
    }

    @Test
    void settingsThatContradictEachOtherAreRefusedByName() {
        assertThatThrownBy(() -> new Detector(Feed.settings("period=168", "window=100")))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining("\"window\" must be at least 336");
    }

    private static Feed upThenDown() {
        Feed feed = Feed.gaussian(8, 200, 8, 6).spike(150, 30, 1, 1).spike(160, -30, 1, 1);
        return feed.add(170, 171, (t, k) -> 2 * feed.values[t][k]).add(180, 181, (t, k) -> -3 * feed.values[t][k]);
    }

    private static List<Slab> named(Feed feed) {
        return feed.slabs().stream().map(slab -> slab.withNames(NAMES)).toList();
    }

    private static Finding.Reason reason(Finding finding, Kind kind) {
        return finding.reasons().stream()
                .filter(reason -> reason.kind() == kind)
                .findFirst()
                .orElseThrow();
    }
}

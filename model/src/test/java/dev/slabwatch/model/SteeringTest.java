package dev.slabwatch.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.CellPattern;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SteeringTest {
    private static final long MINUTE = 60_000;
    private static final List<CellPattern> ALL = List.of();
    private static final List<CellPattern> FIRST_ROW = CellPattern.parseAll("0,*");

    /** What is added to each cell of a 4 × 3 slab, whose noise is 1. NaN makes it missing. */
    private final double[][] changes = new double[1500][12];

    private final Map<Integer, Consumer<Detector>> commands = new HashMap<>();
    private final List<Incident> ended = new ArrayList<>();
    private List<Verdict> verdicts = List.of();

    @ParameterizedTest
    @ValueSource(doubles = {30, -30, Double.NaN})
    void aQuietWindowHidesOnlyItsOwnCellsAndNothingInItIsLearned(double change) {
        add(400, 520, 1, change).add(450, 451, 10, 30).add(600, 640, 1, change);
        tell(0, detector -> detector.quiet(FIRST_ROW, 400 * MINUTE, 520 * MINUTE));

        assertThat(alerts()).startsWith(450).contains(639).allMatch(seq -> seq == 450 || (seq >= 600 && seq < 640));
        assertThat(verdicts.get(440).notes()).containsExactly(Verdict.Note.QUIET);
        assertThat(verdicts.get(450).finding().orElseThrow().outliers())
                .allMatch(outlier -> outlier.index().get(0) > 0);
        assertThat(verdicts).noneMatch(verdict -> verdict.notes().contains(Verdict.Note.ADAPTED));
    }

    @ParameterizedTest
    @ValueSource(doubles = {30, Double.NaN})
    void aFaultThatOutlastsAWindowAlertsAtItsEndAndTheOneBeforeItIsNotSaidToHaveRecovered(double change) {
        add(360, 530, 1, change);
        tell(0, detector -> detector.quiet(ALL, 400 * MINUTE, 520 * MINUTE));

        assertThat(alerts()).contains(399, 520, 529).noneMatch(seq -> seq >= 400 && seq < 520);
        assertThat(endings()).containsExactly(Incident.Ending.MARKED, Incident.Ending.RECOVERED);
    }

    @Test
    void resumingEndsAWindowForItsOwnCells() {
        add(420, 421, 1, 30).add(460, 461, 1, 30).add(470, 471, 10, 30);
        tell(0, detector -> detector.quiet(ALL, 400 * MINUTE, 520 * MINUTE));
        tell(450, detector -> detector.resume(FIRST_ROW, 450 * MINUTE));

        assertThat(alerts()).containsExactly(460);
    }

    @Test
    void aWindowThatIsGivenAgainAfterAResumeHoldsAgain() {
        add(440, 441, 1, 30).add(480, 481, 1, 30);
        tell(0, detector -> detector.quiet(ALL, 400 * MINUTE, 520 * MINUTE));
        tell(430, detector -> detector.resume(ALL, 430 * MINUTE));
        tell(460, detector -> detector.quiet(ALL, 400 * MINUTE, 520 * MINUTE));

        assertThat(alerts()).containsExactly(440);
    }

    @Test
    void aWindowDuringTheWarmUpIsNotLearned() {
        add(5, 35, 1, 500).add(300, 301, 1, 20);
        tell(0, detector -> detector.quiet(FIRST_ROW, 5 * MINUTE, 35 * MINUTE));

        assertThat(alerts()).containsExactly(300);
    }

    @ParameterizedTest
    @CsvSource({"30,''", "30,'0,*'", "4,'0,1'", "NaN,'0,1'"})
    void relearningEndsAnIncidentAndLeavesTheStreamWatched(double change, String cells) {
        add(380, 1500, 1, change).add(450, 451, 10, 20);
        tell(420, detector -> detector.relearn(CellPattern.parseAll(cells)));

        assertThat(alerts("adapt-after=never")).filteredOn(seq -> seq >= 420).containsExactly(450);
        assertThat(endings()).containsExactly(Incident.Ending.ADAPTED, Incident.Ending.RECOVERED);
    }

    @Test
    void aReleaseThatIsAnnouncedOpensNoLastingIncident() {
        IntStream.range(0, 12).forEach(k -> add(400, 1500, k, 10 + 3 * k));
        add(430, 431, 1, 20);
        tell(400, detector -> detector.relearn(ALL));

        assertThat(alerts()).startsWith(430).hasSizeLessThanOrEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"1,20,3,false", "1,40,3,true", "1,-20,3,true", "2,20,3,true", "1,20,30,true"})
    void onlyTheLikeOfAnExpectedIncidentIsQuiet(int cell, double change, int slabs, boolean alerts) {
        add(400, 403, 1, 20).add(700, 700 + slabs, cell, change);
        assertThat(alerts()).contains(700);
        tell(500, detector -> assertThat(detector.mark(400, false)).isTrue());

        assertThat(alerts().stream().anyMatch(seq -> seq >= 700)).isEqualTo(alerts);
    }

    @Test
    void markingAnOpenIncidentAsExpectedEndsIt() {
        add(400, 440, 1, 20);
        tell(405, detector -> detector.mark(400, false));

        assertThat(alerts()).containsExactly(400, 401, 402, 403, 404);
        assertThat(endings()).containsExactly(Incident.Ending.MARKED);
    }

    @ParameterizedTest
    @ValueSource(doubles = {20, -20, Double.NaN})
    void aRealIncidentNeverBecomesAHabit(double change) {
        List<Integer> ends = IntStream.range(0, 11).mapToObj(n -> 414 + 100 * n).toList();
        ends.forEach(end -> add(end - 34, end + 1, 1, change));
        assertThat(alerts()).doesNotContain(ends.get(10));
        long first = verdicts.get(414).incident().orElseThrow();
        tell(440, detector -> detector.mark(first, true));

        assertThat(alerts()).containsAll(ends).allMatch(seq -> changes[seq][1] != 0);
    }

    @Test
    void anIncidentThatNeverWasCannotBeMarked() {
        assertThat(new Detector(DetectorSettings.defaults()).mark(7, true)).isFalse();
    }

    @Test
    void cellsFollowTheirOwnRulesAndTheFirstPatternWins() {
        add(300, 301, 0, -30)
                .add(400, 401, 3, 30)
                .add(500, 501, 1, -30)
                .add(600, 601, 6, 30)
                .add(700, 701, 9, -30);

        assertThat(alerts("cells=2,0 {min-change=50}; 3,* {direction=both}; *,0 {direction=up, min-change=5}"))
                .containsExactly(400, 500, 700);
    }

    @Test
    void aLimitHoldsForItsOwnCells() {
        List<Integer> alerts = alerts("cells=*,2 {upper-limit=101.6}");

        assertThat(alerts)
                .isNotEmpty()
                .allSatisfy(seq -> assertThat(
                                verdicts.get(seq).finding().orElseThrow().reasons())
                        .allMatch(reason -> reason.kind() == Finding.Kind.LIMIT
                                && reason.cell().get(1) == 2));
    }

    @Test
    void cellsWaitAndAdaptForTheirOwnDurations() {
        add(300, 303, 0, 30).add(400, 401, 5, 30).add(600, 1500, 1, 30).add(900, 1500, 10, 30);

        List<Integer> alerts = alerts("adapt-after=20m", "cells=0,* {consecutive=5m, adapt-after=2h}");

        assertThat(alerts).startsWith(400, 604).contains(715, 900, 915).doesNotContain(725, 925);
    }

    @Test
    void rulesChangeWithoutANewWarmUp() {
        add(300, 301, 0, -30).add(401, 402, 1, -30).add(403, 404, 2, 30);
        tell(400, detector -> detector.useRules(DetectorSettings.defaults().with("direction", "up")));

        assertThat(alerts()).containsExactly(300, 403);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "*,0 {rank=3} | \"rank\" cannot be set for cells",
                "*,0 {direction=sideways} | must be one of both, up, down",
                "*,0 direction=up | must be a list such as",
                "*,0 {consecutive=2h, adapt-after=1h} | cells \"*,0\": setting \"consecutive\" must not be above"
            })
    void aBadRuleIsNamed(String cells, String message) {
        assertThatThrownBy(() -> new Detector(DetectorSettings.defaults().with("cells", cells)))
                .hasMessageContaining(message);
    }

    @Test
    void aRestoredDetectorKeepsAllThatItWasTold() {
        add(300, 303, 1, 20)
                .add(350, 353, 4, 20)
                .add(400, 440, 2, 30)
                .add(460, 1500, 7, 25)
                .add(600, 603, 1, 20)
                .add(650, 653, 4, 20);
        tell(0, detector -> detector.quiet(FIRST_ROW, 400 * MINUTE, 440 * MINUTE));
        tell(330, detector -> detector.mark(300, false));
        tell(390, detector -> detector.mark(350, true));
        tell(470, detector -> detector.relearn(ALL));
        List<Verdict> unbroken = run(Integer.MAX_VALUE);

        assertThat(run(13)).isEqualTo(unbroken);
    }

    private SteeringTest add(int from, int to, int cell, double change) {
        IntStream.range(from, to).forEach(seq -> changes[seq][cell] += change);
        return this;
    }

    private void tell(int seq, Consumer<Detector> command) {
        commands.put(seq, command);
    }

    private List<Incident.Ending> endings() {
        return ended.stream().map(incident -> incident.ending().orElseThrow()).toList();
    }

    private List<Integer> alerts(String... settings) {
        verdicts = run(Integer.MAX_VALUE, settings);
        return verdicts.stream()
                .filter(verdict -> verdict.status() == Verdict.Status.ALERT)
                .map(verdict -> (int) verdict.seq())
                .toList();
    }

    private List<Verdict> run(int restoreEvery, String... assignments) {
        Settings settings = DetectorSettings.defaults().with("false-alarm-rate", "0.0005");
        for (String assignment : assignments) {
            String[] parts = assignment.split("=", 2);
            settings = settings.with(parts[0], parts[1]);
        }
        SplittableRandom random = new SplittableRandom(5);
        Detector detector = new Detector(settings);
        List<Slab> slabs = new ArrayList<>();
        List<Verdict> judged = new ArrayList<>();
        Optional<Incident> open = Optional.empty();
        ended.clear();
        for (int seq = 0; seq < changes.length; seq++) {
            commands.getOrDefault(seq, unused -> {}).accept(detector);
            if (seq % restoreEvery == 0) {
                detector = Detector.restore(settings, detector.checkpoint(), stored -> slabs.get((int) stored));
            }
            double[] values = DoubleStream.of(changes[seq])
                    .map(change -> 100 + change + random.nextDouble(-1.7, 1.7))
                    .toArray();
            slabs.add(Slab.dense(Shape.of(4, 3), values).withTime(seq * MINUTE));
            Judgement judgement = detector.examine(slabs.get(seq), 0);
            judged.add(judgement.verdict());
            for (Incident incident : Incidents.after(open, judgement)) {
                open = Optional.of(incident).filter(Incident::isOpen);
                if (open.isEmpty()) {
                    ended.add(incident);
                }
            }
        }
        return judged;
    }
}

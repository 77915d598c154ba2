package dev.slabwatch.model;

import static dev.slabwatch.model.Feed.alerts;
import static dev.slabwatch.model.Feed.finding;
import static dev.slabwatch.model.Feed.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Finding.Direction;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.data.Verdict.Status;
import dev.slabwatch.model.internal.kind.Thumbnails;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamesAndGraphsTest {
    private static final String STRICT = "false-alarm-rate=0.0002";

    /** One slab's edges while a test writes them. */
    private static final class Edges {
        final List<String[]> list = new ArrayList<>();

        void add(Object from, Object to, double value) {
            list.add(new String[] {"n" + from, "n" + to, Double.toString(value)});
        }

        Slab slab() {
            return Slab.named(
                    List.of(
                            list.stream().map(edge -> edge[0]).toList(),
                            list.stream().map(edge -> edge[1]).toList()),
                    list.stream()
                            .mapToDouble(edge -> Double.parseDouble(edge[2]))
                            .toArray());
        }
    }

    @Test
    void aNewNameJoinsWithoutWarmingAndIsThenJudgedByName() {
        List<Verdict> verdicts = Feed.run(
                services(0, (t, edges) -> {
                    if (t == 280) {
                        edges.add("new", 2, 900);
                    }
                }),
                STRICT);
        assertThat(verdicts.subList(48, 300)).noneMatch(verdict -> verdict.status() == Status.WARMING);
        assertThat(alerts(verdicts)).containsExactly(280);
        assertThat(finding(verdicts, 280).outliers().get(0).names()).containsExactly("nnew", "n2");
    }

    @Test
    void theOrderOfCellsChangesNothing() {
        BiConsumer<Integer, Edges> spike = (t, edges) -> edges.add(1, 2, t == 200 ? 500 : 0.1);
        assertThat(Feed.run(services(1, spike))).isEqualTo(Feed.run(services(2, spike)));
    }

    @Test
    void denseSlabsAreAlignedByNameAndReportedInTheirOwnOrder() {
        Feed feed = Feed.gaussian(1, 200, 10).spike(150, 40, 3);
        List<String> names = IntStream.range(0, 10).mapToObj(n -> "s" + (9 - n)).toList();
        List<Slab> plain = feed.slabs().stream()
                .map(slab -> slab.withNames(List.of(names)))
                .toList();
        List<Slab> shuffled = new ArrayList<>();
        for (double[] values : feed.values) {
            List<Integer> order = new ArrayList<>(range(0, 10));
            Collections.shuffle(order, new Random(shuffled.size()));
            shuffled.add(Slab.dense(
                            feed.shape,
                            order.stream().mapToDouble(n -> values[n]).toArray())
                    .withNames(List.of(order.stream().map(names::get).toList()))
                    .withTime(shuffled.size() * Feed.HOUR));
        }
        Finding found = finding(Feed.run(shuffled), 150);
        assertThat(found.score()).isEqualTo(finding(Feed.run(plain), 150).score());
        assertThat(found.outliers().get(0).names()).containsExactly("s6");
        assertThat(found.outlierRuns().pairs())
                .containsExactly(shuffled.get(150).names().get(0).indexOf("s6"), 1);
    }

    @Test
    void namesSentOnlyWithTheFirstSlabStillApply() {
        List<Slab> slabs = Feed.gaussian(1, 151, 3).spike(150, 40, 0).slabs();
        slabs.set(0, slabs.get(0).withNames(List.of(List.of("z", "m", "a"))));
        Finding.Outlier worst = finding(Feed.run(slabs), 150).outliers().get(0);
        assertThat(worst.names()).containsExactly("z");
        assertThat(worst.index()).containsExactly(0);
    }

    @Test
    void atTheCapTheLongestUnseenNameLeavesAndARestoreAgrees() {
        List<Slab> slabs =
                services(0, (t, edges) -> edges.add("visitor" + t / 4, 0, 1)).subList(0, 110);
        List<Verdict> verdicts =
                RestoreAndFailureTest.restoreEverywhere(slabs, Feed.settings("max-names=9", "warm-up=24"));
        assertThat(verdicts.get(109).shape()).isEqualTo(Shape.of(9, 5));
        assertThat(alerts(verdicts)).hasSizeLessThan(2);
    }

    @Test
    void aSlabWithMoreNamesThanTheCapIsRefused() {
        Slab slab = services(0, (t, edges) -> {}).get(0);
        assertThatThrownBy(() -> new Detector(Feed.settings("max-names=3")).judge(slab))
                .hasMessageContaining("max-names is 3");
    }

    @Test
    void anEmptySlabIsAnOutageAndAStreamOfThemKeepsWarming() {
        List<Slab> slabs = services(0, (t, edges) -> edges.list.removeIf(edge -> t == 200));
        assertThat(alerts(Feed.run(slabs, STRICT))).containsExactly(200);
        assertThat(Feed.run(Collections.nCopies(60, slabs.get(200))))
                .allMatch(verdict -> verdict.status() == Status.WARMING);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1500})
    void inALargeGraphADenseBlockOfOnesIsAlertedAndNamed(int regular) {
        List<Verdict> verdicts = Feed.run(
                graph(100, regular, (t, edges) -> {
                    for (int n = 0; t == 90 && n < 144; n++) {
                        edges.add(700 + n / 12, 1200 + n % 12, 1);
                    }
                }),
                STRICT);
        assertThat(alerts(verdicts)).containsExactly(90);
        assertThat(finding(verdicts, 90).outlierRuns().count()).isBetween(130L, 160L);
        assertThat(finding(verdicts, 90).outliers())
                .allMatch(cell -> cell.names().get(0).matches("n7[01].")
                        && cell.names().get(1).matches("n12[01]."));
        assertThat(verdicts.subList(48, 90).stream()
                        .mapToLong(v -> v.finding().orElseThrow().outlierRuns().count())
                        .sum())
                .isLessThan(3);
    }

    @Test
    void inALargeGraphRegularEdgesRareEdgesScansAndOutagesAllAlert() {
        List<Verdict> verdicts = Feed.run(
                graph(125, 1500, (t, edges) -> {
                    edges.list.removeIf(edge -> t == 120 || (t == 90 && edge[0].equals("n7") && edge[1].equals("n49")));
                    if (t == 100) {
                        edges.add(1900, 5, 400);
                    }
                    for (int n = 0; t == 110 && n < 80; n++) {
                        edges.add(1800, 20 * n, 1);
                    }
                }),
                STRICT);
        assertThat(alerts(verdicts)).containsExactly(90, 100, 110, 120);
        assertThat(finding(verdicts, 90).outliers().get(0).names()).containsExactly("n7", "n49");
        assertThat(finding(verdicts, 100).reasons().get(0).name()).hasValue("n1900, n5");
        assertThat(finding(verdicts, 100).outliers().get(0).upper()).isBetween(2.0, 100.0);
        assertThat(finding(verdicts, 110).reasons().get(0).name()).hasValue("n1800");
        assertThat(finding(verdicts, 120).reasons().get(0).direction()).isEqualTo(Direction.DOWN);
    }

    @Test
    void aStreamThatGrowsIntoALargeGraphCarriesOnAndIsRestoredAtAnyPosition() {
        SplittableRandom random = new SplittableRandom(3);
        List<Slab> slabs = services(
                        0,
                        (t, edges) -> IntStream.range(0, 14)
                                .forEach(n -> edges.add(random.nextInt(2000), random.nextInt(2000), 1)))
                .subList(0, 30);
        List<Verdict> verdicts =
                RestoreAndFailureTest.restoreEverywhere(slabs, Feed.settings("warm-up=10", "method=rtcur"));
        assertThat(verdicts.get(10).shape().cells()).isLessThan(40_000);
        assertThat(verdicts.get(29).shape().cells()).isGreaterThan(100_000);
        assertThat(verdicts.subList(10, 30))
                .allMatch(verdict -> verdict.finding().isPresent());
    }

    @Test
    void aNewNameIsHeldToTheHardLimitsFromItsFirstSlab() {
        List<Slab> slabs = services(0, (t, edges) -> {
            if (t == 200) {
                edges.add("late", 0, 5000);
            }
        });
        Verdict verdict = Feed.run(slabs, "upper-limit=4000").get(200);
        assertThat(verdict.status()).isEqualTo(Status.ALERT);
        assertThat(verdict.finding().orElseThrow().reasons().get(0).name()).hasValue("nlate, n0");
        assertThat(alerts(Feed.run(slabs, STRICT))).doesNotContain(200);
    }

    @Test
    void aPartialSlabOfALargeGraphDoesNotAlertForItsFewEdges() {
        List<Slab> slabs = graph(
                71, 0, (t, edges) -> edges.list.subList(0, t == 70 ? 2000 : 0).clear());
        assertThat(alerts(Feed.run(slabs, STRICT))).contains(70);
        slabs.set(70, slabs.get(70).asPartial());
        assertThat(alerts(Feed.run(slabs, STRICT))).doesNotContain(70);
    }

    @Test
    void graphsOfOnesWithEquallyManyEdgesAreNotStuck() {
        Feed feed = Feed.zeros(1, 1);
        List<Slab> slabs = new ArrayList<>();
        for (int t = 0; t < 160; t++) {
            Edges edges = new Edges();
            IntStream.range(0, t < 120 ? 95 + t % 11 : 100).forEach(n -> edges.add(n, feed.random.nextInt(1000), 1));
            slabs.add(edges.slab());
        }
        assertThat(alerts(Feed.run(slabs, STRICT))).noneMatch(seq -> seq >= 120);
    }

    @Test
    void theUsualIntervalIsKnownEarlyAndOutlastsAClosePairOfSlabs() {
        Detector detector = new Detector(Feed.settings());
        List<Slab> slabs = Feed.noise(1, 30, 2, 10, 1).slabs();
        slabs.subList(0, 3).forEach(detector::judge);
        assertThat(detector.usualInterval()).isEqualTo(Feed.HOUR);
        slabs.subList(3, 29).forEach(detector::judge);
        detector.judge(slabs.get(29).withTime(28 * Feed.HOUR + 5));
        assertThat(detector.usualInterval()).isEqualTo(Feed.HOUR);
    }

    @Test
    void aScaledDownPixelIsMissingIfOneOfItsPartsIs() {
        Feed feed = Feed.zeros(1, 64, 64, 1).map(zero -> 100).set(0, 1, (t, k) -> -999, 65);
        double[] small = Thumbnails.shrink(feed.slabs().get(0), 32, -999).toArray();
        assertThat(small).startsWith(-999, 100).hasSize(32 * 32);
    }

    @Test
    void aWideFrameIsScaledDownByAWholeFactor() {
        byte[] pixels = new byte[100 * 130];
        Verdict verdict = new Detector(Feed.settings("frame-width=64"))
                .judge(Slab.bytes(Shape.of(100, 130, 1), pixels).withId("f"));
        assertThat(verdict.shape()).isEqualTo(Shape.of(33, 43, 1));
        assertThat(verdict.id()).hasValue("f");
    }

    /** Six callers and five callees; one more caller from slab 120 on. */
    private static List<Slab> services(long order, BiConsumer<Integer, Edges> change) {
        Feed feed = Feed.poisson(5, 80, 300, 7, 5);
        List<Slab> slabs = new ArrayList<>();
        for (int t = 0; t < 300; t++) {
            Edges edges = new Edges();
            for (int k = 0; k < (t < 120 ? 30 : 35); k++) {
                edges.add(k < 30 ? k / 5 : "new", k % 5, feed.values[t][k]);
            }
            change.accept(t, edges);
            Collections.shuffle(edges.list, new Random(order + t));
            slabs.add(edges.slab());
        }
        return slabs;
    }

    /** 2,000 nodes: some edges in every slab, and 3,000 rare edges of 1 or 2 that favour the low numbers. */
    private static List<Slab> graph(int count, int regular, BiConsumer<Integer, Edges> change) {
        Feed feed = Feed.zeros(1, 1);
        List<Slab> slabs = new ArrayList<>();
        for (int t = 0; t < count; t++) {
            Edges edges = new Edges();
            for (int n = 0; n < regular; n++) {
                edges.add(n % 500, n * 7 % 1999, feed.count((n == 7 ? 200 : 5) * (1 + 0.3 * Math.sin(t / 4.0))));
            }
            for (int n = 0; n < 3000; n++) {
                int from = (int) (2000 * Math.pow(feed.random.nextDouble(), 1.5));
                edges.add(from, feed.random.nextInt(2000), feed.random.nextInt(5) == 0 ? 2 : 1);
            }
            change.accept(t, edges);
            slabs.add(edges.slab());
        }
        return slabs;
    }
}

package dev.slabwatch.model;

import static dev.slabwatch.model.Feed.alerts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What always reported and now does not, or always varied and now repeats itself, alerts and is named. */
class DeathTest {
    @Test
    void aHostThatVanishesIsNamedAsMissingInOneIncidentAndItsReturnIsSilent() {
        Feed feed = Feed.noise(1, 900, 5, 40, 2).set(600, 800, (t, k) -> Double.NaN, 1);
        List<Verdict> verdicts = Feed.run(named(feed, false), "false-alarm-rate=0.0002");
        Verdict first = Feed.firstWith(Finding.How.MISSING, verdicts);
        assertThat(first.seq()).isBetween(602L, 620L);
        assertThat(first.finding().orElseThrow().reasons()).singleElement().satisfies(reason -> {
            assertThat(reason.kind()).isEqualTo(Finding.Kind.CELL);
            assertThat(reason.name()).hasValue("host-1");
            assertThat(reason.direction()).isEqualTo(Finding.Direction.DOWN);
            assertThat(reason.expected()).isCloseTo(40, within(1.0));
        });
        assertThat(Feed.incidents(verdicts)).containsExactly(first.seq());
    }

    @Test
    void aCellThatIsOftenAwayMayBeAwayAgain() {
        Feed feed = Feed.noise(2, 1500, 5, 40, 2);
        IntStream.iterate(30, t -> t < 1450, t -> t + 170)
                .forEach(start -> feed.set(start, start + 25, (t, k) -> Double.NaN, 3));
        assertThat(feed.alertsFrom(600, "false-alarm-rate=0.0002")).isEmpty();
    }

    @Test
    void aWholeStreamOfMissingValuesAlertsAsOne() {
        List<Verdict> verdicts =
                Feed.noise(3, 440, 5, 40, 2).set(400, 440, (t, k) -> Double.NaN).run();
        Verdict first = Feed.firstWith(Finding.How.MISSING, verdicts);
        assertThat(first.seq()).isBetween(402L, 415L);
        assertThat(first.notes()).contains(Verdict.Note.EMPTY);
        assertThat(first.finding().orElseThrow().reasons())
                .extracting(Finding.Reason::kind)
                .containsExactly(Finding.Kind.SLAB);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 0.1, 1})
    void aSensorThatSticksAtAnOrdinaryValueIsNamedWhateverItsResolution(double step) {
        Feed feed = Feed.noise(4, 900, 6, 20, 1.5).map(value -> step * Math.rint(value / step));
        Verdict first = Feed.firstWith(
                Finding.How.STUCK, feed.set(800, 900, (t, k) -> 20, 4).run());
        assertThat(first.seq()).isBetween(802L, 840L);
        assertThat(first.finding().orElseThrow().reasons().get(0).cell()).containsExactly(4);
    }

    @Test
    void oneEarlierChangeDoesNotHideAStuckSensor() {
        Feed feed = Feed.noise(8, 1000, 6, 20, 1).addTo(0, 500, 1000, 30);
        assertThat(Feed.firstWith(
                                Finding.How.STUCK,
                                feed.set(900, 1000, (t, k) -> 20, 4).run())
                        .seq())
                .isBetween(902L, 915L);
    }

    @Test
    void aCameraThatFreezesIsStuckAndOneThatNeverVariedIsNot() {
        Feed feed = Feed.room(5, 160);
        feed.set(120, 160, (t, k) -> feed.values[119][k]);
        assertThat(Feed.firstWith(Finding.How.STUCK, feed.run()).seq()).isBetween(122L, 135L);
        assertThat(feed.set(0, 160, (t, k) -> feed.values[0][k]).alerts()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"true,0", "false,0", "false,3"})
    void podsThatAreReplacedAreNoIncidentAndOneThatIsNotReplacedIs(boolean listed, int overlap) {
        Feed feed = Feed.noise(6, 1100, 10, 500, 8);
        for (int old = 0; old < 5; old++) {
            int at = 200 + 150 * old;
            feed.set(at + overlap, 1100, (t, k) -> Double.NaN, old).set(0, at, (t, k) -> Double.NaN, old + 5);
        }
        List<Integer> alerts = alerts(Feed.run(
                named(feed.set(1060, 1100, (t, k) -> Double.NaN, 7), listed), "false-alarm-rate=0.0002"));
        assertThat(alerts).contains(1090).allMatch(seq -> seq >= 1060);
    }

    @Test
    void aPartialSlabAlertsForARiseButNotForADrop() {
        Feed feed = Feed.poisson(7, 200, 201, 6);
        feed.set(200, 201, (t, k) -> Math.rint(feed.values[t][k] / 3));
        assertThat(feed.alerts()).contains(200);
        assertThat(lastAsPartial(feed).status()).isEqualTo(Verdict.Status.NORMAL);
        assertThat(lastAsPartial(feed.spike(200, 3000, 2)).status()).isEqualTo(Verdict.Status.ALERT);
    }

    private static Verdict lastAsPartial(Feed feed) {
        List<Slab> slabs = feed.slabs();
        slabs.add(slabs.remove(200).asPartial());
        return Feed.run(slabs).get(200);
    }

    /** Returns slabs that name only the cells with values, either as a list of cells or as a dense slab. */
    private static List<Slab> named(Feed feed, boolean listed) {
        return IntStream.range(0, feed.values.length)
                .mapToObj(t -> {
                    int[] present = IntStream.range(0, feed.values[t].length)
                            .filter(k -> !Double.isNaN(feed.values[t][k]))
                            .toArray();
                    List<List<String>> names = List.of(
                            IntStream.of(present).mapToObj(k -> "host-" + k).toList());
                    double[] values = IntStream.of(present)
                            .mapToDouble(k -> feed.values[t][k])
                            .toArray();
                    return (listed
                                    ? Slab.named(names, values)
                                    : Slab.dense(Shape.of(values.length), values)
                                            .withNames(names))
                            .withTime(t * 60_000L);
                })
                .toList();
    }

    @Test
    void aPartialSlabIsNotHeldToTheLowerLimit() {
        List<Slab> slabs =
                Feed.noise(3, 101, 6, 200, 2).set(100, 101, (t, k) -> 70).slabs();
        assertThat(Feed.alerts(Feed.run(slabs, "lower-limit=100"))).contains(100);
        slabs.set(100, slabs.get(100).asPartial());
        assertThat(Feed.alerts(Feed.run(slabs, "lower-limit=100"))).doesNotContain(100);
        assertThat(Feed.alerts(Feed.run(slabs, "upper-limit=50"))).contains(100);
    }

    @Test
    void oneStuckColumnIsNotTakenForAStuckSlab() {
        Feed feed = Feed.zeros(260, 256, 3);
        feed.map(zero -> 50 + feed.random.nextGaussian());
        feed.set(200, 260, (t, k) -> feed.values[k % 3 == 0 ? 199 : t][k]);
        assertThat(feed.run().stream()
                        .flatMap(verdict -> verdict.finding().stream())
                        .flatMap(finding -> finding.reasons().stream())
                        .filter(reason -> reason.how().equals(Optional.of(Finding.How.STUCK))))
                .isNotEmpty()
                .allMatch(reason -> reason.kind() == Finding.Kind.CELL);
    }
}

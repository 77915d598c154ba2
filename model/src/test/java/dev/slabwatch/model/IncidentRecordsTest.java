package dev.slabwatch.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IncidentRecordsTest {
    private static final List<String> SERVICES = List.of("cart", "checkout", "search", "ads");
    private static final Legend LEGEND = new Legend(
            List.of("service", "measure"), Map.of("team", "slab", "zone", "a"), List.of("per second", "ms", "bytes"));

    /** Four services by three measures, at about 100 with noise of 1. Cell 3 is the requests of checkout. */
    private final Feed shop = Feed.noise(1, 700, 12, 100, 1).everyMinutes(1);

    @Test
    void anOutageIsOneRecordThatSaysWhatWhereHowMuchAndSinceWhen() {
        shop.set(600, 620, (t, k) -> 10, 3);

        assertThat(incidents(named(shop), "labels=team=payments"))
                .singleElement()
                .satisfies(incident -> {
                    assertThat(incident.headline())
                            .matches(
                                    "checkout requests fell 90%, from [\\d.]+ to 10 per second, since 1970-01-01 10:00 UTC");
                    assertThat(incident.first().seq()).isEqualTo(600);
                    assertThat(incident.last().seq()).isEqualTo(619);
                    assertThat(incident.alerts()).isEqualTo(20);
                    assertThat(incident.ending()).contains(Incident.Ending.RECOVERED);
                    assertThat(incident.labels()).isEqualTo(Map.of("team", "payments", "zone", "a"));
                    assertThat(incident.suspects())
                            .extracting(Incident.Suspect::place)
                            .containsExactly("checkout");
                });
    }

    @Test
    void aPlaceWithSeveralCellsOffOutranksOneWithASingleWilderCell() {
        shop.add(600, 620, (t, k) -> k == 0 ? 90 : k / 3 == 2 ? 40 : 0);
        assertThat(places(named(shop))).containsExactly("search", "cart");
    }

    @Test
    void ofTwoEqualFaultsTheEarlierLeadsAndTheLaterJoins() {
        shop.addTo(9, 600, 630, 50).addTo(0, 615, 630, 50);
        assertThat(places(named(shop))).containsExactly("ads", "cart");
    }

    @Test
    void aTinyChangeInASteadyCellDoesNotLeadHoweverManySigmasItIs() {
        shop.set(0, 700, (t, k) -> 1e5 + 0.1 * shop.random.nextGaussian() + (t >= 600 && t < 620 ? 40 : 0), 2)
                .addTo(4, 600, 620, 30);
        assertThat(incidents(named(shop)).get(0).headline()).startsWith("checkout latency rose");
    }

    @Test
    void aChangeThatStaysHasNotRecoveredButOneThatIsUndoneJustAfterItsAcceptanceHas() {
        assertThat(incidents(named(shop.set(600, 700, (t, k) -> 50 + t % 3, 5))))
                .singleElement()
                .satisfies(incident -> {
                    assertThat(incident.ending()).contains(Incident.Ending.ADAPTED);
                    assertThat(incident.headline()).containsPattern(", and stays at 5[012] bytes$");
                });
        shop.set(655, 700, (t, k) -> 100 + shop.random.nextGaussian(), 5);
        assertThat(incidents(named(shop)).get(0).ending()).contains(Incident.Ending.RECOVERED);
    }

    @Test
    void aLongSilenceEndsAnIncidentAndTheNextAlertOpensAnother() {
        List<Slab> slabs = new ArrayList<>(named(shop.addTo(0, 600, 660, 50)));
        slabs.subList(610, 640).clear();
        assertThat(incidents(slabs))
                .extracting(Incident::id, incident -> incident.ending().orElseThrow())
                .containsExactly(tuple(600L, Incident.Ending.SILENT), tuple(610L, Incident.Ending.RECOVERED));
    }

    @Test
    void missingCellsLimitsAndCountersAreSaidInTheirOwnTerms() {
        assertThat(incidents(named(shop.set(600, 630, (t, k) -> Double.NaN, 7)))
                        .get(0)
                        .headline())
                .startsWith("search latency is missing, where ");
        Feed disks = Feed.noise(1, 200, 3, 50, 1).set(0, 200, (t, k) -> 80 + t / 10.0, 1);
        assertThat(incidents(disks.slabs(), "upper-limit=95").get(0).headline())
                .contains("cell 1 is", "over its limit of 95");
        Feed counter = Feed.noise(1, 700, 2, 50, 1);
        counter.set(1, 700, (t, k) -> counter.values[t - 1][k] + (t >= 600 && t < 610 ? 0 : counter.count(400)), 0);
        assertThat(incidents(counter.slabs()).get(0).headline())
                .matches("cell 0 slowed 100%, from [34]\\d\\d to 0 per slab.*");
    }

    @Test
    void inAGraphTheNodeThatAllFaultyEdgesShareIsAtFault() {
        List<Slab> slabs = Feed.noise(1, 700, 16, 100, 1).add(600, 620, (t, k) -> k % 4 == 2 ? 60 : 0).slabs().stream()
                .map(slab -> Slab.dense(Shape.of(4, 4), slab.toArray()).withNames(List.of(SERVICES, SERVICES)))
                .toList();
        assertThat(incidents(slabs).get(0).suspects())
                .filteredOn(Incident.Suspect::atFault)
                .extracting(Incident.Suspect::place)
                .containsExactly("search");
    }

    @Test
    void aUnitFollowsItsMeasureWhenASlabListsItsCellsInAnotherOrderThanTheStream() {
        List<Slab> slabs = new ArrayList<>(named(shop.addTo(3, 600, 610, 80)));
        for (int t = 300; t < slabs.size(); t++) {
            List<List<String>> names = List.of(
                    IntStream.range(0, 12).mapToObj(k -> SERVICES.get(k / 3)).toList(),
                    IntStream.range(0, 12)
                            .mapToObj(k -> slabs.get(0).names().get(1).get(k % 3))
                            .toList());
            // Listed cells have their names sorted: latency, memory, requests.
            slabs.set(
                    t,
                    Slab.named(names, shop.values[t])
                            .withTime(60_000L * t)
                            .withLegend(new Legend(List.of(), Map.of(), List.of("ms", "bytes", "per second"))));
        }
        assertThat(incidents(slabs).get(0).suspects().get(0).symptom().unit()).isEqualTo("per second");
    }

    @Test
    void aVideoHasNoPlaces() {
        Feed room = Feed.room(1, 120).set(100, 105, (t, k) -> k / 120 < 16 ? 250 : k % 7 * 30);
        assertThat(incidents(room.slabs()).get(0)).satisfies(incident -> {
            assertThat(incident.suspects()).isEmpty();
            assertThat(incident.headline()).matches("\\d+% of the slab is far from what was expected, since .*");
        });
    }

    private static List<Slab> named(Feed feed) {
        return feed.slabs().stream()
                .map(slab -> Slab.dense(Shape.of(4, 3), slab.toArray())
                        .withTime(slab.time().orElseThrow())
                        .withNames(List.of(SERVICES, List.of("requests", "latency", "memory")))
                        .withLegend(LEGEND))
                .toList();
    }

    private static List<String> places(List<Slab> slabs) {
        return incidents(slabs).get(0).suspects().stream()
                .map(Incident.Suspect::place)
                .toList();
    }

    /** Returns the last state of each incident that opens in the last three tenths of the slabs. */
    private static List<Incident> incidents(List<Slab> slabs, String... settings) {
        Detector detector = new Detector(Feed.settings(settings));
        TreeMap<Long, Incident> all = new TreeMap<>();
        for (Slab slab : slabs) {
            Optional<Incident> open = Optional.ofNullable(all.lastEntry())
                    .map(Map.Entry::getValue)
                    .filter(Incident::isOpen);
            Incidents.after(open, detector.examine(slab, 0)).forEach(incident -> all.put(incident.id(), incident));
        }
        return List.copyOf(all.tailMap(slabs.size() * 7L / 10).values());
    }
}

package dev.slabwatch.app.internal.service.notify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.service.incidents.TrackedIncident;
import dev.slabwatch.model.Incidents;
import dev.slabwatch.model.data.Incident;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FiringAlertsTest {
    private static final long NOW = 1_800_000_000_000L;
    private static final long MINUTE = 60_000;
    private static final long SHORTEST = 35_000;

    private final FiringAlerts alerts = new FiringAlerts();

    @Test
    void anIncidentFiresAtOnceIsRepeatedAndIsResolvedOnce() {
        alerts.update(0, open(NOW, 1000), NOW);
        assertThat(post(NOW)).containsExactly("firing");
        assertThat(post(NOW + 1000)).isEmpty();
        assertThat(post(NOW + MINUTE)).containsExactly("firing");

        alerts.update(0, ended(NOW, 1000), NOW + MINUTE);

        assertThat(post(NOW + MINUTE + 1)).containsExactly("resolved");
        assertThat(post(NOW + 2 * MINUTE)).isEmpty();
    }

    @Test
    void aBriefIncidentFiresForLongEnoughToReachItsReceiver() {
        alerts.update(0, open(NOW, 40, "cart"), NOW);
        alerts.update(0, ended(NOW, 40, "cart"), NOW);
        assertThat(post(NOW + 100)).containsExactly("cart firing");
        assertThat(post(NOW + 31_000)).containsExactly("cart firing");
        assertThat(post(NOW + 36_000)).containsExactly("cart resolved");
        assertThat(post(NOW + 50_000)).isEmpty();
    }

    @Test
    void aSecondFaultHasAnAlertOfItsOwnAndThatOfTheFirstIsResolvedByItself() {
        alerts.update(0, open(NOW, MINUTE, "cart"), NOW);
        assertThat(post(NOW)).containsExactly("cart firing");
        alerts.update(0, open(NOW, MINUTE, "cart", "ads"), NOW);
        assertThat(post(NOW + 1000)).containsExactly("ads firing");

        Incident both = Samples.incident(NOW, "cart", "ads");
        List<Incident.Suspect> suspects = List.of(
                ended(NOW, MINUTE, "cart").incident().suspects().get(0),
                both.suspects().get(1));
        alerts.update(
                0,
                tracked(
                        new Incident(
                                7,
                                both.first(),
                                both.last(),
                                1,
                                9,
                                Optional.empty(),
                                false,
                                List.of(),
                                Map.of(),
                                "",
                                suspects),
                        MINUTE),
                NOW);

        assertThat(post(NOW + MINUTE)).containsExactly("cart resolved", "ads firing");
        assertThat(post(NOW + 2 * MINUTE)).containsExactly("ads firing");
    }

    @Test
    void beyondTheCapOneAlertStandsForTheRest() {
        String[] places = IntStream.range(0, 15).mapToObj(n -> "p" + n).toArray(String[]::new);
        alerts.update(0, open(NOW, MINUTE, places), NOW);
        assertThat(alerts.due(NOW, SHORTEST))
                .last()
                .satisfies(rest -> assertThat(rest.further()).hasSize(5));
        assertThat(post(NOW))
                .hasSize(IncidentAlerts.MOST_PLACES + 1)
                .startsWith("p0 firing")
                .endsWith("p9 firing", "firing");
        alerts.update(0, ended(NOW, MINUTE, places), NOW);
        assertThat(post(NOW + MINUTE))
                .hasSize(IncidentAlerts.MOST_PLACES + 1)
                .allMatch(said -> said.endsWith("resolved"));
        assertThat(post(NOW + MINUTE + 1000)).isEmpty();
    }

    @Test
    void whatWasNotDeliveredStaysDueWhileItIsOpen() {
        alerts.update(0, open(NOW, MINUTE), NOW);
        assertThat(alerts.due(NOW, SHORTEST)).hasSize(1);
        assertThat(post(NOW + 9 * MINUTE)).containsExactly("firing");
    }

    @Test
    void historyIsNotToldOfButADelayedOrDailyStreamIs() {
        alerts.update(0, open(NOW - 120 * MINUTE, MINUTE, "a"), NOW);
        alerts.update(0, open(NOW - 25 * MINUTE, MINUTE, "b"), NOW);
        assertThat(post(NOW + 100)).isEmpty();
        alerts.update(0, ended(NOW - 25 * MINUTE, MINUTE, "b"), NOW);
        assertThat(post(NOW + 5000)).isEmpty();

        alerts.update(0, open(NOW - 15 * MINUTE, MINUTE, "c"), NOW);
        alerts.update(0, open(NOW - 1500 * MINUTE, 1440 * MINUTE, "d"), NOW);
        assertThat(post(NOW + 5000)).containsExactly("c firing", "d firing");
    }

    @Test
    void aPartitionThatMovesResolvesNothing() {
        alerts.update(1, open(NOW, 1000), NOW);
        assertThat(post(NOW)).hasSize(1);
        alerts.release(1);
        assertThat(post(NOW + 11 * MINUTE)).isEmpty();
    }

    private List<String> post(long now) {
        List<Notice> due = alerts.due(now, SHORTEST);
        alerts.delivered(due, now);
        return due.stream()
                .map(notice -> notice.place().map(place -> place + " ").orElse("")
                        + (notice.resolved() ? "resolved" : "firing"))
                .toList();
    }

    private static TrackedIncident open(long time, long interval, String... places) {
        return tracked(Samples.incident(time, places), interval);
    }

    private static TrackedIncident ended(long time, long interval, String... places) {
        return tracked(Incidents.ended(Samples.incident(time, places), Incident.Ending.RECOVERED), interval);
    }

    private static TrackedIncident tracked(Incident incident, long interval) {
        return new TrackedIncident("s", incident, incident.last().time(), interval, "a reason", "a cell", false);
    }
}

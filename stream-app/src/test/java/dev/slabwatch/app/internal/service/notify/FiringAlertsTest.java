package dev.slabwatch.app.internal.service.notify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FiringAlertsTest {
    private static final long NOW = 1_800_000_000_000L;
    private static final long MINUTE = 60_000;

    private final FiringAlerts alerts = new FiringAlerts();

    @Test
    void anIncidentFiresAtOnceIsRepeatedAndIsResolvedOnce() {
        OpenIncident incident = at(NOW, 1000);
        alerts.update(0, incident, NOW);
        assertThat(post(NOW)).containsExactly("firing");
        assertThat(post(NOW + 1000)).isEmpty();
        assertThat(post(NOW + MINUTE)).containsExactly("firing");

        alerts.end(incident);

        assertThat(post(NOW + MINUTE + 1)).containsExactly("resolved");
        assertThat(post(NOW + 2 * MINUTE)).isEmpty();
    }

    @Test
    void aBriefIncidentOutlastsAlertmanagersGroupWait() {
        alerts.update(0, at(NOW, 40), NOW);
        alerts.end(at(NOW, 40));
        assertThat(post(NOW + 100)).containsExactly("firing");
        assertThat(post(NOW + 31_000)).containsExactly("firing");
        assertThat(post(NOW + 36_000)).containsExactly("resolved");
    }

    @Test
    void whatWasNotDeliveredStaysDueWhileItIsOpen() {
        alerts.update(0, at(NOW, MINUTE), NOW);
        assertThat(alerts.due(NOW)).hasSize(1);
        assertThat(post(NOW + 9 * MINUTE)).containsExactly("firing");
    }

    @Test
    void historyIsNotToldOfButADelayedOrDailyStreamIs() {
        alerts.update(0, at(NOW - 120 * MINUTE, MINUTE), NOW);
        alerts.update(0, at(NOW - 25 * MINUTE, MINUTE), NOW);
        assertThat(post(NOW + 100)).isEmpty();
        alerts.end(at(NOW - 25 * MINUTE, MINUTE));
        assertThat(post(NOW + 5000)).isEmpty();

        alerts.update(0, at(NOW - 15 * MINUTE, MINUTE), NOW);
        alerts.update(0, at(NOW - 1500 * MINUTE, 1440 * MINUTE), NOW);
        assertThat(post(NOW + 5000)).containsExactly("firing", "firing");
    }

    @Test
    void silenceEndsAnIncidentAndAPartitionThatMovesDoesNot() {
        alerts.update(0, at(NOW, 1000), NOW);
        alerts.update(1, at(NOW - 1, 1000), NOW);
        assertThat(post(NOW)).hasSize(2);
        alerts.release(1);
        assertThat(post(NOW + 11 * MINUTE)).containsExactly("resolved");
    }

    private List<String> post(long now) {
        List<FiringAlerts.Notice> due = alerts.due(now);
        alerts.delivered(due, now);
        return due.stream()
                .map(notice -> notice.resolved() ? "resolved" : "firing")
                .toList();
    }

    private static OpenIncident at(long time, long interval) {
        return new OpenIncident("s", 7, time, 7, time, time, interval, 9, "a reason", "a cell");
    }
}

package dev.slabwatch.app.internal.service.notify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.MockServer;
import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.ServerAddress;
import dev.slabwatch.app.internal.service.incidents.TrackedIncident;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class AlertPosterTest {
    @Test
    void anAlertmanagerThatTakesAlertsButHidesItsSettingsIsNotReportedAsDown() throws InterruptedException {
        PrintStream usual = System.err;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true, UTF_8));
        try (MockServer server = new MockServer(AlertPosterTest::onlyTakingAlerts);
                AlertPoster poster = new AlertPoster(
                        ServerAddress.parse(server.url()),
                        Samples.config().connections(),
                        new AlertJson("app", Optional.empty()))) {
            // The second alert is posted only after the question that follows the first.
            for (String stream : new String[] {"first", "second"}) {
                long now = System.currentTimeMillis();
                poster.alerts.update(
                        0, new TrackedIncident(stream, Samples.incident(now), now, 1000, "r", "c", false), now);
                while (server.asked.stream().noneMatch(asked -> asked.body().contains("\"stream\":\"" + stream))) {
                    Thread.sleep(20);
                }
            }

            assertThat(server.asked).extracting(MockServer.Asked::path).contains("/api/v2/status");
            assertThat(log.toString(UTF_8)).doesNotContain("takes no alerts");
        } finally {
            System.setErr(usual);
        }
    }

    /** An answer over the limit fails as a lost connection does. */
    private static MockServer.Said onlyTakingAlerts(MockServer.Asked asked) {
        return new MockServer.Said(200, asked.path().endsWith("/status") ? " ".repeat(5 << 20) : "");
    }
}

package dev.slabwatch.app.internal.service.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.slabwatch.app.internal.config.Connections;
import dev.slabwatch.app.internal.config.ServerAddress;
import dev.slabwatch.app.internal.input.http.Backoff;
import dev.slabwatch.app.internal.input.http.HttpApi;
import dev.slabwatch.app.internal.text.Terminal;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Posts one Alertmanager's alerts through its API, on a thread of its own, so that judging never waits for it. */
final class AlertPoster implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(AlertPoster.class);
    private static final long PAUSE_MILLIS = 250;
    private static final long PAUSE_AFTER_FAILURE_MILLIS = 2000;
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final int ALERTS_PER_POST = 200;

    /** How often Alertmanager is asked for its settings, while there is something to post. */
    private static final long SETTINGS_MILLIS = Duration.ofMinutes(1).toMillis();

    final FiringAlerts alerts = new FiringAlerts();

    private final HttpApi server;
    private final AlertJson json;
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private volatile int waiting;
    private long shortestFiring = GroupTimes.USUAL;
    private long askedAt;

    AlertPoster(ServerAddress address, Connections connections, AlertJson json) {
        this.server = new HttpApi(address, connections.alertmanager(), connections.proxies(), PATIENCE);
        this.json = json;
        Thread thread = new Thread(this::keepPosting, "slabwatch-notify");
        thread.setDaemon(true);
        thread.start();
    }

    /** Returns the number of alerts that the last attempt could not deliver. */
    int waiting() {
        return waiting;
    }

    @Override
    public void close() {
        closed.complete(true);
    }

    private void keepPosting() {
        while (Backoff.sleep(waiting > 0 ? PAUSE_AFTER_FAILURE_MILLIS : PAUSE_MILLIS, closed)) {
            List<Notice> due = alerts.due(System.currentTimeMillis(), shortestFiring);
            int sent = 0;
            try {
                for (; sent < due.size(); sent += ALERTS_PER_POST) {
                    post(due.subList(sent, Math.min(due.size(), sent + ALERTS_PER_POST)));
                }
                if (waiting > 0 && sent > 0) {
                    LOG.info("Alertmanager at {} takes alerts again", server);
                }
                waiting = 0;
                if (sent > 0) {
                    askForSettings();
                }
            } catch (IOException e) {
                if (waiting == 0) {
                    LOG.warn(
                            "Alertmanager at {} takes no alerts ({}); it will hear of open incidents when it does",
                            server,
                            Terminal.escape(HttpApi.explain(e)));
                }
                waiting = Math.max(0, due.size() - sent);
            }
        }
    }

    private void post(List<Notice> notices) throws IOException {
        Instant now = Instant.now();
        ArrayNode body = JsonNodeFactory.instance.arrayNode();
        notices.forEach(notice -> json.write(notice, now, body.addObject()));
        HttpApi.Answer answer = server.post(
                "/api/v2/alerts", "application/json", body.toString().getBytes(UTF_8));
        if (answer.status() / 100 != 2) {
            throw new IOException(answer.inWords());
        }
        alerts.delivered(notices, System.currentTimeMillis());
    }

    /** It is asked only once it has taken alerts, so that a slow answer holds up none. */
    private void askForSettings() {
        if (System.currentTimeMillis() - askedAt > SETTINGS_MILLIS) {
            askedAt = System.currentTimeMillis();
            try {
                shortestFiring =
                        GroupTimes.shortestFiring(server.get("/api/v2/status").body());
            } catch (IOException e) {
                LOG.debug(
                        "Alertmanager at {} does not give its settings ({}), so the last ones stay",
                        server,
                        Terminal.escape(HttpApi.explain(e)));
            }
        }
    }
}

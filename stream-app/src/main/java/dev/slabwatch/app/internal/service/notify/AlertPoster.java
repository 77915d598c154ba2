package dev.slabwatch.app.internal.service.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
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

    /** A firing alert lapses after this long without word from us, which is time enough for a restart. */
    private static final Duration LAPSE = Duration.ofMinutes(5);

    /** An alert's end is put this far back, so that it is past even if Alertmanager's clock is a little behind. */
    private static final Duration CLOCK_DIFFERENCE = Duration.ofSeconds(5);

    final FiringAlerts alerts = new FiringAlerts();

    private final HttpApi server;
    private final String application;
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private volatile int waiting;

    AlertPoster(ServerAddress address, String application) {
        this.server = new HttpApi(address, PATIENCE);
        this.application = application;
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
            List<FiringAlerts.Notice> due = alerts.due(System.currentTimeMillis());
            int sent = 0;
            try {
                for (; sent < due.size(); sent += ALERTS_PER_POST) {
                    post(due.subList(sent, Math.min(due.size(), sent + ALERTS_PER_POST)));
                }
                if (waiting > 0 && sent > 0) {
                    LOG.info("Alertmanager at {} takes alerts again", server);
                }
                waiting = 0;
            } catch (IOException e) {
                if (waiting == 0) {
                    LOG.warn(
                            "Alertmanager at {} takes no alerts ({}); it will hear of open incidents when it does",
                            server,
                            Terminal.escape(HttpApi.explain(e)));
                }
                waiting = due.size() - sent;
            }
        }
    }

    private void post(List<FiringAlerts.Notice> notices) throws IOException {
        Instant now = Instant.now();
        ArrayNode body = JsonNodeFactory.instance.arrayNode();
        notices.forEach(notice -> describe(notice, now, body.addObject()));
        HttpApi.Answer answer = server.post(
                "/api/v2/alerts", "application/json", body.toString().getBytes(UTF_8));
        if (answer.status() / 100 != 2) {
            throw new IOException(answer.inWords());
        }
        alerts.delivered(notices, System.currentTimeMillis());
    }

    private void describe(FiringAlerts.Notice notice, Instant now, ObjectNode alert) {
        OpenIncident incident = notice.incident();
        alert.putObject("labels")
                .put("alertname", "SlabwatchIncident")
                .put("job", "slabwatch")
                .put("severity", "warning")
                .put("application", application)
                .put("stream", incident.stream())
                .put("incident", Long.toString(incident.id()));
        alert.putObject("annotations")
                .put(
                        "summary",
                        "Stream \"" + Terminal.escape(incident.stream()) + "\": "
                                + incident.reasons().lines().findFirst().orElse(""))
                .put(
                        "description",
                        incident.reasons()
                                + (incident.cells().isEmpty() ? "" : "\nThe worst cells:\n" + incident.cells()))
                .put("cells", incident.cells())
                .put("score", Terminal.number(incident.peak()));
        Instant justPast = now.minus(CLOCK_DIFFERENCE);
        alert.put(
                "startsAt",
                Instant.ofEpochMilli(Math.min(incident.start(), justPast.toEpochMilli()))
                        .toString());
        alert.put("endsAt", (notice.resolved() ? justPast : now.plus(LAPSE)).toString());
    }
}

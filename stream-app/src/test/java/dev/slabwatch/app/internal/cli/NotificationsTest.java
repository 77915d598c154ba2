package dev.slabwatch.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.app.MockServer;
import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.kafka.client.SlabSender;
import dev.slabwatch.app.internal.service.Service;
import dev.slabwatch.app.internal.service.topology.Observer;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * What reaches Alertmanager from a service on a real broker. The check in .ci/checks/monitoring has the real
 * Alertmanager.
 */
class NotificationsTest extends OwnApplication {
    private final AtomicBoolean down = new AtomicBoolean();
    private final MockServer alertmanager = new MockServer(asked -> new MockServer.Said(down.get() ? 503 : 200, ""));
    private final Config notifying = config("alertmanager-url=" + alertmanager.url());

    @AfterEach
    void stopAlertmanager() {
        alertmanager.close();
    }

    @Test
    void anOpenIncidentOutlivesAnOutageAndARestartAndAnOldOneIsNeverPosted() throws Exception {
        down.set(true);
        send("old", Duration.ofHours(3));
        send("live", Duration.ZERO);
        try (Service service = new Service(notifying)) {
            awaitJudged(service);
            await(service, () -> !alertmanager.asked.isEmpty());
        }
        down.set(false);
        alertmanager.asked.clear();

        try (Service service = new Service(notifying)) {
            await(service, () -> !alertmanager.asked.isEmpty());
        }

        assertThat(new ObjectMapper().readTree(alertmanager.asked.get(0).body()))
                .singleElement()
                .satisfies(alert -> {
                    assertThat(alert.path("labels").path("stream").asText()).isEqualTo("live");
                    assertThat(alert.path("labels").path("incident").asInt()).isEqualTo(Samples.SPIKE);
                    assertThat(alert.path("annotations").path("cells").asText())
                            .matches("\\[2, 3] is 5\\d\\d against \\d+\\.?\\d* expected");
                    assertThat(Instant.parse(alert.path("endsAt").asText())).isInTheFuture();
                });
    }

    @Test
    void aVerdictIsPostedOnlyOnceItIsCommitted() throws Exception {
        send("live", Duration.ZERO);
        AtomicInteger postsBeforeTheCommit = new AtomicInteger(-1);
        Observer slow = new Observer() {
            @Override
            public void judged(int partition, VerdictRecord record) {
                if (record.verdict().seq() == Samples.SPIKE) {
                    LockSupport.parkNanos(Duration.ofSeconds(2).toNanos());
                    postsBeforeTheCommit.set(alertmanager.asked.size());
                }
            }
        };

        try (Service service = new Service(notifying, List.of(slow))) {
            await(service, () -> postsBeforeTheCommit.get() >= 0 && !alertmanager.asked.isEmpty());
        }

        assertThat(postsBeforeTheCommit).hasValue(0);
    }

    /** Sends slabs that end this long ago, five after their spike. */
    private void send(String stream, Duration age) {
        List<Slab> slabs = Samples.slabs(Samples.SPIKE + 6, 1);
        long start = System.currentTimeMillis() - age.toMillis() - 1000L * slabs.size();
        try (SlabSender sender = new SlabSender(cluster, name + ".slabs")) {
            slabs.forEach(slab -> sender.send(
                    stream, SlabCodec.toJson(slab.withTime(start + slab.time().orElseThrow())), "a slab"));
            sender.flush();
        }
    }
}

package dev.slabwatch.app.internal.service.sources;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.MockPrometheus;
import dev.slabwatch.app.MockServer;
import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Config;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class SourceFollowerTest {
    private static final long WEEK = 7 * 86_400_000L;

    @Test
    void aSourceIsUpAgainAsSoonAsItCanBeReadAlthoughItsNextStepIsFarOff(@TempDir Path folder)
            throws InterruptedException {
        AtomicBoolean down = new AtomicBoolean(true);
        MockPrometheus answers = new MockPrometheus().with("load", Map.of(), time -> 1);
        try (MockServer server =
                new MockServer(asked -> down.get() ? new MockServer.Said(503, "") : answers.apply(asked))) {
            Config config = Samples.file(
                    folder,
                    "sources: [{name: a, prometheus: '" + server.url() + "', query: load, every: 7d, delay: 0}]");
            long last = System.currentTimeMillis() / WEEK * WEEK;
            try (SourceFollower follower = new SourceFollower(
                    config.connections().sources().get(0),
                    Optional.of(new SourceCursor(last, 0, "a")),
                    new Sources(config),
                    1 << 20)) {
                follower.start();
                awaitTrouble(follower, true);
                down.set(false);
                awaitTrouble(follower, false);

                assertThat(follower.peek()).isEmpty();
            }
        }
    }

    private static void awaitTrouble(SourceFollower follower, boolean present) throws InterruptedException {
        while (follower.health().trouble().isPresent() != present) {
            Thread.sleep(20);
        }
    }
}

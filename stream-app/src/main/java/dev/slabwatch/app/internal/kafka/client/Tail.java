package dev.slabwatch.app.internal.kafka.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.text.VerdictText;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.function.Predicate;

/**
 * Prints verdicts as they are committed.
 *
 * @param count how many to print before stopping
 */
public record Tail(boolean fromBeginning, boolean json, long count, Predicate<VerdictRecord> wanted) {
    private static final Duration POLL = Duration.ofMillis(200);

    /** Prints until the count is reached, {@code stop} is done, or nobody reads the output any more. */
    public void run(Config config, PrintWriter out, PrintWriter log, Future<?> stop) {
        String topic = config.get(ServiceSettings.ALERTS_TOPIC);
        try (Cluster cluster = new Cluster(config);
                VerdictFollower follower = new VerdictFollower(cluster, topic, fromBeginning, log)) {
            if (!fromBeginning) {
                log.println("Waiting for new verdicts; --from-beginning shows earlier ones too.");
            }
            long left = count;
            while (left > 0 && !stop.isDone() && !out.checkError()) {
                for (VerdictFollower.Published verdict : follower.poll(POLL)) {
                    if (wanted.test(verdict.record()) && left-- > 0) {
                        out.println(json ? new String(verdict.json(), UTF_8) : VerdictText.of(verdict.record()));
                    }
                }
            }
        }
    }
}

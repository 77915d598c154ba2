package dev.slabwatch.app.internal.kafka.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Predicate;

/**
 * Prints verdicts as they are committed. In words, it also says what each incident is about, and when it ends.
 *
 * @param count how many verdicts to print before stopping
 */
public record Tail(boolean fromBeginning, boolean json, long count, Predicate<VerdictRecord> wanted) {
    private static final Duration POLL = Duration.ofMillis(200);

    /** Prints until the count is reached, {@code stop} is done, or nobody reads the output any more. */
    public void run(Config config, PrintWriter out, PrintWriter log, Future<?> stop) {
        String topic = config.get(ServiceSettings.ALERTS_TOPIC);
        try (Cluster cluster = new Cluster(config);
                VerdictFollower follower = new VerdictFollower(cluster, topic, fromBeginning, log);
                Commentary commentary = json ? null : new Commentary(cluster, config, log)) {
            if (!fromBeginning) {
                log.println("Waiting for new verdicts; --from-beginning shows earlier ones too.");
            }
            long left = count;
            while (left > 0 && !stop.isDone() && !out.checkError()) {
                List<VerdictFollower.Published> verdicts = follower.poll(POLL);
                if (commentary != null) {
                    commentary.prepare(verdicts);
                }
                for (VerdictFollower.Published verdict : verdicts) {
                    if (commentary != null && left > 0) {
                        commentary.ending(verdict.record()).ifPresent(out::println);
                    }
                    if (wanted.test(verdict.record()) && left-- > 0) {
                        out.println(
                                commentary == null
                                        ? new String(verdict.json(), UTF_8)
                                        : commentary.say(verdict.record()));
                    }
                }
            }
        }
    }
}

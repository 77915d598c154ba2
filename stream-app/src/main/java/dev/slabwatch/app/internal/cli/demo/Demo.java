package dev.slabwatch.app.internal.cli.demo;

import static dev.slabwatch.app.internal.text.Terminal.count;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.kafka.client.Commentary;
import dev.slabwatch.app.internal.kafka.client.SlabSender;
import dev.slabwatch.app.internal.kafka.client.SourceFeed;
import dev.slabwatch.app.internal.kafka.client.VerdictFollower;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.service.Service;
import dev.slabwatch.app.internal.text.VerdictText;
import dev.slabwatch.model.data.Verdict;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.TopicPartition;

/** Runs the service, feeds it through the broker, and prints the alerts that come back. */
public final class Demo {
    private static final Duration POLL = Duration.ofMillis(100);

    private final Script script;
    private final PrintWriter out;
    private final PrintWriter log;
    private final Future<?> stop;
    private long slabs;
    private long alerts;

    /** Makes a demo of this feed, or else of simulated streams. */
    public Demo(Optional<SourceFeed> feed, PrintWriter out, PrintWriter log, Future<?> stop) {
        this.script = feed.map(Script::of).orElseGet(Simulation::new);
        this.out = out;
        this.log = log;
        this.stop = stop;
    }

    /** Runs until stopped or, with {@code exit}, until the opening is judged. */
    public void run(Config config, boolean exit) {
        String alertsTopic = config.get(ServiceSettings.ALERTS_TOPIC);
        try (Service service = new Service(config);
                Cluster cluster = new Cluster(service.config());
                SlabSender sender = new SlabSender(cluster, config.get(ServiceSettings.SLABS_TOPIC));
                VerdictFollower follower = new VerdictFollower(cluster, alertsTopic, false, log);
                Commentary commentary = new Commentary(cluster, service.config(), log)) {
            out.println("Slabwatch is at " + service.url() + "/ and its broker at " + cluster.address() + ".\n");
            printWhile(() -> script.sendOpening(sender), Duration.ZERO, service, follower, commentary);
            Map<TopicPartition, Long> sent = sender.flush();
            printWhile(() -> !cluster.hasJudged(sent), POLL, service, follower, commentary);
            Map<TopicPartition, Long> written = cluster.endOffsets(alertsTopic);
            printWhile(() -> !follower.hasReached(written), POLL, service, follower, commentary);
            if (isStopped()) {
                return;
            }
            out.println("\n" + count(slabs, "verdict") + ", " + count(alerts, "alert") + ".");
            script.outcome().forEach(out::println);
            if (!exit) {
                out.println("Still running: new alerts appear here, and at " + service.url() + "/. Ctrl-C stops.\n");
                printWhile(
                        () -> {
                            script.sendDue(sender);
                            return true;
                        },
                        POLL,
                        service,
                        follower,
                        commentary);
            }
        }
    }

    private void printWhile(
            BooleanSupplier step, Duration wait, Service service, VerdictFollower follower, Commentary commentary) {
        while (!isStopped() && step.getAsBoolean()) {
            service.checkRunning();
            List<VerdictFollower.Published> verdicts = follower.poll(wait);
            commentary.prepare(verdicts);
            for (VerdictFollower.Published verdict : verdicts) {
                commentary.ending(verdict.record()).ifPresent(out::println);
                slabs++;
                if (verdict.record().verdict().status() == Verdict.Status.ALERT) {
                    alerts++;
                    out.println(commentary.say(verdict.record()));
                }
                script.explain(verdict.record())
                        .ifPresent(truth -> out.println(VerdictText.INDENT + "(" + truth + ")"));
            }
        }
    }

    private boolean isStopped() {
        return stop.isDone() || out.checkError();
    }
}

package dev.slabwatch.app.internal.backtest.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.model.settings.SettingException;
import dev.slabwatch.schemas.VerdictCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** A topic for a backtest's verdicts, which is none that the service uses. */
public final class VerdictTopic implements AutoCloseable {
    private final String topic;
    private final Cluster cluster;

    /** Connects at once, so that a long backtest does not end in finding no broker. */
    public VerdictTopic(Config config, String topic) {
        this.topic = topic;
        cluster = new Cluster(config);
    }

    /** Fails unless the name is free for verdicts. */
    public static void check(Config config, String topic, Optional<String> replayed) {
        try {
            ServiceSettings.ALERTS_TOPIC.parse(topic);
        } catch (SettingException e) {
            throw Failure.badInput("--to-topic is \"" + topic
                    + "\", but must be up to 200 letters, digits, dots, hyphens and underscores");
        }
        boolean live =
                Stream.of(ServiceSettings.SLABS_TOPIC, ServiceSettings.ALERTS_TOPIC, ServiceSettings.DEAD_LETTER_TOPIC)
                                .map(config::get)
                                .anyMatch(topic::equals)
                        || config.get(ServiceSettings.EVENTS_TOPIC).equals(Optional.of(topic))
                        || (topic.startsWith(config.get(ServiceSettings.APPLICATION_ID) + "-")
                                && (topic.endsWith("-changelog") || topic.endsWith("-repartition")))
                        || Stream.of(Posting.Topic.values())
                                .anyMatch(own -> own.in(config).equals(topic))
                        || topic.startsWith("__");
        if (live || replayed.equals(Optional.of(topic))) {
            throw Failure.badInput("--to-topic: \"" + topic + "\" is "
                    + (live ? "a topic of the live service" : "the topic being replayed")
                    + "; name another, such as backtest-alerts");
        }
    }

    /** Sends each line of a verdicts file as the service would, creating the topic if need be. Returns how many. */
    public long publish(Path verdicts) {
        cluster.ensureTopic(topic);
        AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
        long count = 0;
        try (Producer<byte[], byte[]> producer = cluster.clients().producer();
                BufferedReader lines = Files.newBufferedReader(verdicts)) {
            for (String line = lines.readLine(); line != null && failure.get() == null; line = lines.readLine()) {
                byte[] json = line.getBytes(UTF_8);
                VerdictRecord verdict = VerdictCodec.decode(json);
                ProducerRecord<byte[], byte[]> record =
                        new ProducerRecord<>(topic, verdict.stream().getBytes(UTF_8), json);
                record.headers()
                        .add("status", verdict.verdict().status().label().getBytes(UTF_8));
                Future<?> unused = producer.send(record, (sent, error) -> failure.compareAndSet(null, error));
                count++;
            }
        } catch (IOException | KafkaException e) {
            failure.set(e);
        }
        Exception error = failure.get();
        if (error != null) {
            throw Failure.of(
                    "the verdicts are in " + verdicts + ", but not all could be sent to topic \"" + topic + "\"",
                    error);
        }
        return count;
    }

    @Override
    public void close() {
        cluster.close();
    }
}

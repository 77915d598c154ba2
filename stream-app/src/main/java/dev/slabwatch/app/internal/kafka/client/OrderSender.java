package dev.slabwatch.app.internal.kafka.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Writes commands to every partition of the slabs topic, so that each stream meets them whichever partition it is in. */
public final class OrderSender {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Cluster cluster;
    private final String topic;

    public OrderSender(Cluster cluster, Config config) {
        this.cluster = cluster;
        this.topic = config.get(ServiceSettings.SLABS_TOPIC);
    }

    /** Returns once the broker has the command in every partition. */
    public void send(ObjectNode command) {
        String name = command.path("command").asText();
        List<TopicPartition> partitions = cluster.ensureTopic(topic);
        Producer<byte[], byte[]> producer = cluster.clients().producer();
        try {
            List<Future<RecordMetadata>> sent = new ArrayList<>();
            long now = System.currentTimeMillis();
            for (TopicPartition partition : partitions) {
                sent.add(producer.send(new ProducerRecord<>(
                        topic,
                        partition.partition(),
                        now,
                        command.path("stream").asText("*").getBytes(UTF_8),
                        command.toString().getBytes(UTF_8),
                        CommandHeader.of(name))));
            }
            for (Future<RecordMetadata> one : sent) {
                one.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            }
        } catch (ExecutionException | TimeoutException | KafkaException e) {
            throw Failure.of(
                    "cannot write the " + name + " command to every partition of topic \"" + topic
                            + "\", so some streams may not get it",
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Failure.of("interrupted while sending the " + name + " command", e);
        } finally {
            producer.close(Duration.ZERO);
        }
    }
}

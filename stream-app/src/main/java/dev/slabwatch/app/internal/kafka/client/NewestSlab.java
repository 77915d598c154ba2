package dev.slabwatch.app.internal.kafka.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.intake.Arrival;
import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.model.data.Slab;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;

/** Finds where a feed left off, in the slabs topic itself, so that the feed needs no state of its own. */
public final class NewestSlab {
    private static final int FIRST_SPAN = 100;
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private NewestSlab() {}

    /** Returns the stream's last slab, with its time; or nothing if the topic has none since the last tombstone. */
    public static Optional<Slab> of(String stream, Config config) {
        byte[] key = stream.getBytes(UTF_8);
        Intake intake = new Intake(config);
        try (Cluster cluster = new Cluster(config);
                Consumer<byte[], byte[]> consumer = cluster.consumer()) {
            String topic = config.get(ServiceSettings.SLABS_TOPIC);
            // This is how Kafka's producer chooses a key's partition.
            TopicPartition partition = new TopicPartition(
                    topic,
                    Utils.toPositive(Utils.murmur2(key))
                            % cluster.ensureTopic(topic).size());
            consumer.assign(List.of(partition));
            long start = consumer.beginningOffsets(List.of(partition)).getOrDefault(partition, 0L);
            long end = cluster.endOffsets(topic).getOrDefault(partition, 0L);
            for (long span = FIRST_SPAN; end > start; end -= span, span *= 4) {
                Optional<Arrival> newest = newest(consumer, partition, Math.max(start, end - span), end, key, intake);
                if (newest.isPresent()) {
                    return newest.get() instanceof Arrival.Accepted last
                            ? Optional.of(
                                    last.slab().withTime(last.slab().time().orElse(last.receivedAt())))
                            : Optional.empty();
                }
            }
            return Optional.empty();
        }
    }

    /** Returns the key's last slab or tombstone between two offsets. */
    private static Optional<Arrival> newest(
            Consumer<byte[], byte[]> consumer,
            TopicPartition partition,
            long start,
            long end,
            byte[] key,
            Intake intake) {
        Optional<Arrival> newest = Optional.empty();
        consumer.seek(partition, start);
        long moved = System.nanoTime();
        for (long position = start; position < end; position = consumer.position(partition)) {
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                if (Arrays.equals(record.key(), key)) {
                    Arrival arrival = intake.admit(key, record.value(), record.timestamp());
                    newest = arrival instanceof Refusal ? newest : Optional.of(arrival);
                }
            }
            moved = consumer.position(partition) > position ? System.nanoTime() : moved;
            if (System.nanoTime() - moved > PATIENCE.toNanos()) {
                throw Failure.of("cannot find where the stream left off: Kafka sends nothing from " + partition + "@"
                        + position);
            }
        }
        return newest;
    }
}

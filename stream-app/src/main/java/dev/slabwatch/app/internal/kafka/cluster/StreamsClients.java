package dev.slabwatch.app.internal.kafka.cluster;

import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * Gives Kafka Streams consumers that hold a bounded number of bytes, and producers whose transactions are short.
 *
 * @param ready says whether an input record can be processed now
 * @param statusTopic a topic of which only each key's last record in a transaction need be sent
 */
public record StreamsClients(Predicate<ConsumerRecord<byte[], byte[]>> ready, CommitHooks hooks, String statusTopic)
        implements KafkaClientSupplier {
    @Override
    public Admin getAdmin(Map<String, Object> properties) {
        return Admin.create(properties);
    }

    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> properties) {
        return new DeferringProducer(properties, hooks, statusTopic);
    }

    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> properties) {
        return new RewindingConsumer(properties, ready);
    }

    @Override
    public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> properties) {
        return new BoundedConsumer(properties);
    }

    @Override
    public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> properties) {
        return new BoundedConsumer(properties);
    }
}

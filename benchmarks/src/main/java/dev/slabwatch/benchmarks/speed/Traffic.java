package dev.slabwatch.benchmarks.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictCodec;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** One measurement's own topics, and the clients that send its slabs and read its committed verdicts. */
final class Traffic implements AutoCloseable {
    static final int PARTITIONS = 4;
    /** The streams' ages are spread over the slabs between two checkpoints, so that each minute is like any other. */
    static final int AGES = 128;

    /** Any further streams get the same slabs as these first ones. */
    static final int ORIGINALS = AGES * PARTITIONS;

    private static final Duration PATIENCE = Duration.ofMinutes(20);

    private final String address;
    private final String name;
    private final KafkaProducer<byte[], byte[]> producer;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private int sent;
    private long sentBytes;

    /** The time of the first round, if the slabs are stamped a minute apart and not with the time of sending. */
    private OptionalLong firstMinute = OptionalLong.empty();

    Traffic(String address, String name) {
        this.address = address;
        this.name = name;
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", address))) {
            admin.createTopics(List.of(
                            new NewTopic(name + "-slabs", PARTITIONS, (short) 1),
                            new NewTopic(name + "-alerts", PARTITIONS, (short) 1)))
                    .all()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        }
        // With several requests in flight, a new partition can lose its first batch.
        producer = new KafkaProducer<>(
                Map.of(
                        "bootstrap.servers",
                        address,
                        "batch.size",
                        128 << 10,
                        "max.in.flight.requests.per.connection",
                        1),
                new ByteArraySerializer(),
                new ByteArraySerializer());
        consumer = consumer(name + "-alerts");
    }

    /** Stamps each round of slabs a minute after the last, from this many minutes ago, and gives the streams different ages. */
    Traffic minutely(int minutesAgo) {
        firstMinute = OptionalLong.of(System.currentTimeMillis() - 60_000L * minutesAgo);
        return this;
    }

    static String streamName(int stream) {
        return "stream-" + stream;
    }

    /** Copies the first streams' state until there are this many. The last round must have been sent in full. */
    void multiply(int streams) {
        StreamCopies copies = new StreamCopies();
        readChangelog(Map.of(), copies::add);
        copies.write(address, ORIGINALS, streams);
        sent = sent / ORIGINALS * streams;
    }

    /** Sends a slab to each stream, and fails if any of them is warming up. */
    void judgeEach(List<byte[]> records, int streams) {
        CompletableFuture<Void> sending = sendBeside(records, streams, streams, 0);
        read(streams, (record, n) -> {
            if (VerdictCodec.decode(record.value()).verdict().status() == Verdict.Status.WARMING) {
                throw Failure.of(new String(record.key(), UTF_8) + " has lost its state");
            }
        });
        sending.join();
    }

    List<String> serviceOptions() {
        return List.of(
                "--bootstrap-server",
                address,
                "--set",
                "application-id=" + name,
                "--set",
                "slabs-topic=" + name + "-slabs",
                "--set",
                "alerts-topic=" + name + "-alerts");
    }

    /**
     * Deals {@code count} records round the streams, each stream reading the list in order; a rate of 0 is flat out.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // A lost record shows as a verdict that never comes.
    void send(List<byte[]> records, int streams, int count, double perSecond) {
        long start = System.nanoTime();
        for (int done = 0; done < count; done++) {
            LockSupport.parkNanos(perSecond == 0 ? 0 : start + (long) (done * 1e9 / perSecond) - System.nanoTime());
            while (firstMinute.isPresent() && sent / streams < sent % streams / PARTITIONS % AGES) {
                sent++;
            }
            int n = sent++;
            long time = firstMinute.isPresent()
                    ? firstMinute.getAsLong() + 60_000L * (n / streams)
                    : System.currentTimeMillis();
            byte[] record = records.get(place(n, streams, records.size()));
            producer.send(new ProducerRecord<>(
                    name + "-slabs",
                    n % streams % PARTITIONS,
                    time,
                    streamName(n % streams).getBytes(UTF_8),
                    record));
            sentBytes += record.length;
        }
        producer.flush();
    }

    /**
     * How fast a service worked through a backlog.
     *
     * @param processorSeconds the processor time that it took for each slab, on all its threads
     */
    record Pace(double perSecond, double processorSeconds) {}

    /** Sends flat out, and returns the pace of verdicts over the second half, by when the sender has finished. */
    Pace pace(List<byte[]> records, int streams, int count, Launched service) {
        CompletableFuture<Void> sending = sendBeside(records, streams, count, 0);
        long[] half = new long[2];
        read(count, (record, n) -> {
            if (n == count / 2) {
                half[0] = System.nanoTime();
                half[1] = service.processorNanos();
            }
        });
        Pace pace = new Pace(
                count / 2.0 / (System.nanoTime() - half[0]) * 1e9,
                (service.processorNanos() - half[1]) / 1e9 / (count / 2.0));
        sending.join();
        return pace;
    }

    /**
     * Returns which of the records is the n-th to be sent. Streams start at different points, so that their refits do
     * not all fall together.
     */
    static int place(int n, int streams, int records) {
        return (n / streams + 24 * (n % streams % ORIGINALS)) % records;
    }

    private CompletableFuture<Void> sendBeside(List<byte[]> records, int streams, int count, double perSecond) {
        return CompletableFuture.runAsync(
                () -> send(records, streams, count, perSecond), work -> new Thread(work).start());
    }

    /** Sends at a steady rate, and returns each slab's milliseconds until its verdict could be read. */
    double[] delays(List<byte[]> records, int streams, int count, double perSecond) {
        CompletableFuture<Void> sending = sendBeside(records, streams, count, perSecond);
        double[] delays = new double[count];
        // These slabs have no time of their own, so a verdict's time is when its slab was sent.
        read(
                count,
                (record, n) -> delays[n] = (double) (System.currentTimeMillis()
                        - VerdictCodec.decode(record.value()).verdict().time()));
        sending.join();
        return delays;
    }

    /**
     * Returns the bytes of every key and value written to the changelog, before compression, over those of the slabs.
     */
    double changelogRatio() {
        return (double) changelogBytes(Map.of()) / (double) sentBytes;
    }

    Map<TopicPartition, Long> changelogEnds() {
        try (KafkaConsumer<byte[], byte[]> changelog = consumer(name + "-streams-changelog")) {
            return changelog.endOffsets(changelog.assignment());
        }
    }

    /** Returns the bytes of the changelog's keys and values from these offsets on. */
    long changelogBytes(Map<TopicPartition, Long> from) {
        LongAdder bytes = new LongAdder();
        readChangelog(
                from,
                record -> bytes.add((long) record.serializedKeySize() + Math.max(0, record.serializedValueSize())));
        return bytes.sum();
    }

    private void readChangelog(Map<TopicPartition, Long> from, Consumer<ConsumerRecord<byte[], byte[]>> each) {
        try (KafkaConsumer<byte[], byte[]> changelog = consumer(name + "-streams-changelog")) {
            from.forEach(changelog::seek);
            Map<TopicPartition, Long> ends = changelog.endOffsets(changelog.assignment());
            while (ends.entrySet().stream().anyMatch(end -> changelog.position(end.getKey()) < end.getValue())) {
                changelog.poll(Duration.ofMillis(200)).forEach(each);
            }
        }
    }

    @Override
    public void close() {
        producer.close();
        consumer.close();
    }

    private void read(int count, ObjIntConsumer<ConsumerRecord<byte[], byte[]>> each) {
        long last = System.nanoTime();
        for (int n = 0; n < count; ) {
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                each.accept(record, n++);
                last = System.nanoTime();
            }
            if (System.nanoTime() - last > PATIENCE.toNanos()) {
                throw Failure.of("only " + n + " of " + count + " verdicts came for " + name);
            }
        }
    }

    private KafkaConsumer<byte[], byte[]> consumer(String topic) {
        KafkaConsumer<byte[], byte[]> reader = new KafkaConsumer<>(
                Map.of(
                        "bootstrap.servers",
                        address,
                        "isolation.level",
                        "read_committed",
                        "auto.offset.reset",
                        "earliest"),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer());
        reader.assign(IntStream.range(0, PARTITIONS)
                .mapToObj(partition -> new TopicPartition(topic, partition))
                .toList());
        return reader;
    }
}

package dev.slabwatch.app.internal.kafka.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.intake.Arrival;
import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.model.data.Slab;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.utils.Utils;

/** Finds where a feed left off, in the slabs topic itself, so that the feed needs no state of its own. */
public final class NewestSlab {
    private static final int FIRST_SPAN = 100;

    private NewestSlab() {}

    /** Returns the stream's last slab, with its time; or nothing if the topic has none since the last tombstone. */
    public static Optional<Slab> of(String stream, Config config) {
        byte[] key = stream.getBytes(UTF_8);
        Intake intake = new Intake(config);
        try (Cluster cluster = new Cluster(config);
                TopicReader reader = new TopicReader(cluster, new Notes(note -> {}))) {
            String topic = config.get(ServiceSettings.SLABS_TOPIC);
            int partitions = cluster.ensureTopic(topic).size();
            // This is how Kafka's producer chooses a key's partition.
            TopicReader.Span whole = reader.spans(topic).get(Utils.toPositive(Utils.murmur2(key)) % partitions);
            for (long end = whole.end(), span = FIRST_SPAN; end > whole.start(); end -= span, span *= 4) {
                Optional<Arrival> newest = newest(
                        reader,
                        new TopicReader.Span(whole.partition(), Math.max(whole.start(), end - span), end),
                        key,
                        intake);
                if (newest.isPresent()) {
                    return newest.get() instanceof Arrival.Accepted last
                            ? Optional.of(
                                    last.slab().withTime(last.slab().time().orElse(last.receivedAt())))
                            : Optional.empty();
                }
            }
            return Optional.empty();
        } catch (IOException e) {
            throw Failure.of("cannot find where the stream left off", e);
        }
    }

    /** Returns the key's last slab or tombstone between two offsets. */
    private static Optional<Arrival> newest(TopicReader reader, TopicReader.Span span, byte[] key, Intake intake)
            throws IOException {
        AtomicReference<Arrival> newest = new AtomicReference<>();
        reader.read(span, record -> {
            if (Arrays.equals(record.key(), key)) {
                Arrival arrival =
                        intake.admit(key, record.value(), record.timestamp(), CommandHeader.isAmong(record.headers()));
                if (arrival instanceof Arrival.Accepted || arrival instanceof Arrival.Tombstone) {
                    newest.set(arrival);
                }
            }
        });
        return Optional.ofNullable(newest.get());
    }
}

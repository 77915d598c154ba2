package dev.slabwatch.app;

import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.config.Assignment;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ConfigLoader;
import dev.slabwatch.app.internal.input.events.EventDecoder;
import dev.slabwatch.app.internal.service.sources.Sources;
import dev.slabwatch.app.internal.service.state.DetectorCache;
import dev.slabwatch.app.internal.service.state.HeapExhaustions;
import dev.slabwatch.app.internal.service.state.InputTopics;
import dev.slabwatch.app.internal.service.topology.Observer;
import dev.slabwatch.app.internal.service.topology.Surroundings;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Symptom;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** Settings and slabs for tests. */
public final class Samples {
    /** The seq of the slab whose cell [2, 3] is far too high. It comes after the first checkpoint. */
    public static final int SPIKE = 150;

    /** The decoder of a service that has no schema registry. */
    public static final EventDecoder JSON_ONLY = new EventDecoder(Optional.empty());

    private Samples() {}

    /** Stands for topics that are new to the state, as those of a test driver are. */
    private static final InputTopics NEW_TOPICS = new InputTopics() {
        @Override
        public String id(String topic) {
            return topic;
        }

        @Override
        public boolean stillHas(String id, VerdictRecord.Source record) {
            return false;
        }
    };

    /** Returns the surroundings of a topology in a test driver. */
    public static Surroundings surroundings(long cacheBytes, int deadLetterBytes, Observer... observers) {
        return surroundings(cacheBytes, deadLetterBytes, exhaustions(Path.of("target", "no-exhaustions")), observers);
    }

    public static HeapExhaustions exhaustions(Path file) {
        return new HeapExhaustions(file, NEW_TOPICS);
    }

    public static Surroundings surroundings(
            long cacheBytes, int deadLetterBytes, HeapExhaustions exhaustions, Observer... observers) {
        return new Surroundings(
                new DetectorCache(cacheBytes),
                NEW_TOPICS,
                exhaustions,
                new Sources(config()),
                1,
                1 << 20,
                deadLetterBytes,
                JSON_ONLY,
                () -> 0,
                Set.of(Posting.Topic.values()),
                posting -> {},
                List.of(observers));
    }

    /** Returns the defaults with these {@code name=value} changes. */
    public static Config config(String... changes) {
        return load(Optional.empty(), changes);
    }

    private static Config load(Optional<Path> file, String... changes) {
        return ConfigLoader.load(
                file,
                Map.of(),
                Arrays.stream(changes)
                        .map(change -> change.split("=", 2))
                        .map(change -> new Assignment(change[0], change[1], "the test"))
                        .toList());
    }

    /** Returns the configuration in a file of this text, with these {@code name=value} changes. */
    public static Config file(Path folder, String yaml, String... changes) {
        try {
            return load(Optional.of(Files.writeString(folder.resolve("slabwatch.yaml"), yaml)), changes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns 6×5 slabs, a second apart, that follow one pattern but for the spike. */
    public static List<Slab> slabs(int count, long seed) {
        Random random = new Random(seed);
        return IntStream.range(0, count)
                .mapToObj(seq -> {
                    double level = 2 + Math.sin(seq / 2.0);
                    double[] values = new double[30];
                    Arrays.setAll(values, cell -> 50 + level * (10 + cell) + random.nextGaussian());
                    values[13] += seq == SPIKE ? 500 : 0;
                    return Slab.dense(Shape.of(6, 5), values).withTime(1000L * seq);
                })
                .toList();
    }

    /** Returns an incident with these places at fault, whose one alert is slab 7 at this time. */
    public static Incident incident(long time, String... places) {
        Incident.Moment moment = new Incident.Moment(7, time);
        return new Incident(
                7,
                moment,
                moment,
                1,
                9,
                Optional.empty(),
                false,
                List.of("service", "measure"),
                Map.of(),
                "a headline",
                Arrays.stream(places)
                        .map(place -> new Incident.Suspect(
                                place,
                                new Symptom(
                                        List.of(place, "requests"),
                                        List.of(1, 0),
                                        10,
                                        100,
                                        "per second",
                                        Symptom.Form.LEVEL),
                                moment,
                                7,
                                5,
                                true,
                                Optional.empty(),
                                OptionalDouble.empty()))
                        .toList());
    }
}

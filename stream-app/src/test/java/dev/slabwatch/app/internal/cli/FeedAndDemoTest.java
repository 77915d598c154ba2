package dev.slabwatch.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.MockPrometheus;
import dev.slabwatch.app.MockServer;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The commands that fill the slabs topic, on a real broker. */
class FeedAndDemoTest extends OwnApplication {
    private static final long START = 1_700_000_040;

    @Test
    void theDemoCatchesEverySimulatedIncident() {
        Outcome outcome = command("demo", "--exit");

        assertThat(outcome.status()).isZero();
        assertThat(outcome.out())
                .contains("Caught 6 of 6 simulated incidents", "simulated incident: rack-7 is overheating");
    }

    @Test
    void aFeedThatFollowsPrometheusGoesOnFromItsLastSlabWithItsNames() {
        MockPrometheus answers = new MockPrometheus()
                .with("load", Map.of("host", "a"), time -> time < START + 120 ? 1 : Double.NaN)
                .with("load", Map.of("host", "b"), time -> (double) (time - START));
        try (MockServer prometheus = new MockServer(answers)) {
            assertThat(follow(prometheus, START + 180).log()).contains("Sent 3 records");
            assertThat(follow(prometheus, START + 300).log())
                    .contains("after its slab of 2023-11-14T22:16:00Z", "Sent 2 records");
            assertThat(prometheus.asked)
                    .extracting(MockServer.Asked::authorization)
                    .containsOnly("Bearer open-sesame");
        }

        List<Slab> slabs = read(name + ".slabs").stream()
                .map(record -> new SlabCodec(10).decode(record.value()))
                .toList();
        assertThat(slabs).extracting(slab -> slab.cells().get(1)).containsExactly(0.0, 60.0, 120.0, 180.0, 240.0);
        assertThat(slabs).extracting(Slab::names).containsOnly(List.of(List.of("a", "b")));
    }

    private Outcome follow(MockServer prometheus, long to) {
        Stream<String> words = Stream.of(
                "feed",
                "--follow",
                "--prometheus=" + prometheus.url(),
                "--query=load",
                "--axes=host",
                "--from=" + START,
                "--to=" + to);
        return Outcome.in(
                Map.of("PROMETHEUS_TOKEN", "open-sesame"),
                Stream.concat(words, Stream.of(settings()).map(setting -> "--set=" + setting))
                        .toArray());
    }
}

package dev.slabwatch.app.internal.input.prometheus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.MockPrometheus;
import dev.slabwatch.app.MockServer;
import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Slab;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourceStepsTest {
    private static final double NONE = Double.NaN;

    private final List<String> log = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void measuresAreTheLastAxisAndATemplateSplitsTheSeriesIntoStreams() {
        List<SourceSteps.SourceStep> steps = read(
                new MockPrometheus()
                        .with(
                                "load",
                                Map.of("cluster", "eu", "host", "b"),
                                time -> time == 0 || time == 4 ? NONE : (double) time)
                        .with("load", Map.of("cluster", "us", "host", "c"), time -> time == 2 ? 7 : NONE)
                        .with("free", Map.of("cluster", "eu", "host", "a"), time -> time == 3 ? 9 : NONE),
                0,
                6,
                false);

        assertThat(steps).extracting(SourceSteps.SourceStep::time).containsExactly(1000L, 2000L, 3000L, 5000L);
        assertThat(steps.get(0).slabs()).containsOnlyKeys("hosts-eu");
        Slab both = steps.get(2).slabs().get("hosts-eu");
        assertThat(both.names()).containsExactly(List.of("a", "b"), List.of("memory", "cpu", "typo"));
        assertThat(both.toArray()).containsExactly(9, NONE, NONE, NONE, 3, NONE);
        assertThat(both.legend())
                .isEqualTo(new Legend(List.of("host", "measure"), Map.of("cluster", "eu"), List.of("bytes", "", "")));
        assertThat(steps.get(3).slabs().get("hosts-us").toArray()).containsOnly(NONE);
        assertThat(log).containsExactly("note: measure \"typo\" has no series; check its query");
    }

    @Test
    void theNewestStepsAreAskedForAgainWhileTheyHaveNoSample() {
        MockPrometheus late =
                new MockPrometheus().with("load", Map.of("host", "a"), time -> log.size() >= 3 ? 1 : NONE);

        assertThat(read(late, 10, 15, true))
                .extracting(step -> step.slabs().keySet())
                .hasSize(5)
                .containsOnly(Set.of("hosts-(none)"));
        assertThat(log).contains("the queries give no series").anyMatch(line -> line.contains("the label \"cluster\""));
    }

    @Test
    void samplesThatCatchUpOneAfterAnotherAreAllRead() {
        AtomicLong arrived = new AtomicLong(10);
        MockPrometheus stalled = new MockPrometheus()
                .with(
                        "load",
                        Map.of("host", "a"),
                        time -> time <= (time == 19 ? arrived.getAndAdd(3) : arrived.get()) ? 1 : NONE);

        assertThat(read(stalled, 10, 20, true))
                .extracting(step -> step.time() / 1000)
                .containsExactlyElementsOf(LongStream.range(10, 20).boxed().toList());
    }

    @Test
    void stepsThatTheServerHoldsBackAreLeftForLater() {
        long now = System.currentTimeMillis() / 1000;
        MockPrometheus holding = new MockPrometheus()
                .with("time()", Map.of(), time -> (double) Math.min(time, now - 100))
                .with("load", Map.of("host", "a"), time -> (double) Math.min(time, now - 100));

        assertThat(read(holding, now - 200, now, false))
                .hasSizeGreaterThan(90)
                .allSatisfy(step -> assertThat(
                                1000 * step.slabs().get("hosts-(none)").toArray()[1])
                        .isEqualTo((double) step.time()));
    }

    private List<SourceSteps.SourceStep> read(MockPrometheus answers, long from, long to, boolean follows) {
        try (MockServer server = new MockServer(answers)) {
            Config config = Samples.file(folder, """
                    sources:
                      - {name: hosts, prometheus: '%s', stream: 'hosts-{cluster}', axes: host, every: 1s,
                         measures: {memory: {query: free, unit: bytes}, cpu: load, typo: lod}}
                    """.formatted(server.url()));
            RangeQuery query = new RangeQuery(config.connections().sources().get(0), 1000 * from, 1000 * to, follows);
            SourceSteps steps = new SourceSteps(query, false, config, new ImpatientReader(log));
            return Stream.generate(steps::next)
                    .takeWhile(Optional::isPresent)
                    .map(Optional::orElseThrow)
                    .toList();
        }
    }
}

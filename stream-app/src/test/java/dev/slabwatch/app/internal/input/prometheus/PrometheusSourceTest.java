package dev.slabwatch.app.internal.input.prometheus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.app.MockServer;
import dev.slabwatch.app.MockServer.Asked;
import dev.slabwatch.app.MockServer.Said;
import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.HttpOptions;
import dev.slabwatch.app.internal.config.QuerySource;
import dev.slabwatch.app.internal.config.ServerAddress;
import dev.slabwatch.app.internal.config.StreamTemplate;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a real Prometheus does not do on request. The check in .ci/checks/prometheus has the real one. */
class PrometheusSourceTest {
    private static final long START = 1_777_629_600_000L;

    private final List<String> log = new ArrayList<>();
    private boolean follows;

    @Test
    void everyStepIsOneSlabAcrossPagesWithGapsMissingAndSharedCellsSummed() {
        List<Slab> slabs = read(PrometheusSourceTest::range, "up", 25_000, "job");

        assertThat(slabs)
                .extracting(slab -> slab.time().orElseThrow())
                .isEqualTo(LongStream.range(0, 25_000)
                        .map(n -> START + 1000 * n)
                        .boxed()
                        .toList());
        assertThat(slabs.get(0).names()).containsExactly(List.of("a", "b"));
        assertThat(slabs.get(0).toArray()).containsExactly(Double.NaN, Double.NaN);
        assertThat(slabs.get(100).toArray()).containsExactly(200, Double.NaN);
        assertThat(slabs.get(101).toArray()).containsExactly(202, Double.NaN);
        assertThat(slabs.get(24_999).toArray()).containsExactly(49_998, 24_999);
        assertThat(log)
                .hasSize(2)
                .anyMatch(line -> line.contains("summed"))
                .contains("note: Prometheus warns: PromQL info: not a counter");
    }

    @Test
    void aBusyServerIsAskedAgainAndOneWithASampleLimitForLess() {
        AtomicInteger requests = new AtomicInteger();
        Function<Asked, Said> moody = asked -> requests.incrementAndGet() <= 2
                ? new Said(requests.get() == 1 ? 429 : 502, "later")
                : steps(asked).count() > 50
                        ? error(422, "query processing would load too many samples into memory")
                        : range(asked);

        assertThat(read(moody, "up", 300, "job"))
                .usingElementComparator(Comparator.comparing(SlabCodec::toJson, Arrays::compare))
                .isEqualTo(read(PrometheusSourceTest::range, "up" + " ".repeat(5000), 300, "job"));
    }

    @Test
    void aFollowedQueryLeavesOutOnlyTheStepsThatGoOnFailingWhileLaterOnesAreRead() {
        follows = true;
        AtomicInteger passing = new AtomicInteger(30);
        List<Slab> slabs = read(
                asked -> steps(asked).anyMatch(step -> step == 2 || step == 700 || step == 701)
                        ? error(422, "found duplicate series")
                        : steps(asked).anyMatch(step -> step > 800) && log.size() > 6 && passing.getAndDecrement() > 0
                                ? error(422, "a store is down")
                                : range(asked),
                "up",
                9000,
                "job");

        assertThat(passing.get()).isNegative();
        assertThat(slabs.stream()
                        .mapToLong(slab -> (slab.time().orElseThrow() - START) / 1000)
                        .filter(step -> step >= 100))
                .containsExactlyElementsOf(LongStream.range(100, 9000)
                        .filter(step -> step != 700 && step != 701)
                        .boxed()
                        .toList());
        assertThat(slabs.get(slabs.size() - 1).toArray()).containsExactly(17_998, 8999);
        assertThat(log).anyMatch(line -> line.contains("left out") && line.contains("found duplicate series"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"warnings\": [\"a store is down\"]", "\"isPartial\": true"})
    void aPartialAnswerIsAskedForAgainAndUsedOnlyByABacktestThatGetsNoOther(String sign) {
        Said partial = new Said(200, "{" + sign + ", \"data\": {\"result\": []}}");
        Function<Asked, Said> later = asked -> steps(asked).anyMatch(step -> step >= 300) ? partial : range(asked);
        assertThat(read(later, "up", 400, "job").get(399).toArray()).containsOnly(Double.NaN);
        assertThat(log).anyMatch(line -> line.contains("incomplete data"));

        follows = true;
        AtomicInteger times = new AtomicInteger(40);
        assertThat(read(
                        asked -> steps(asked).anyMatch(step -> step >= 300) && times.getAndDecrement() > 0
                                ? partial
                                : range(asked),
                        "up",
                        400,
                        "job"))
                .extracting(slab -> slab.toArray()[1])
                .hasSize(400)
                .endsWith(398.0, 399.0)
                .contains(300.0);
    }

    @Test
    void eachFailureNamesItsCause() {
        Function<Asked, Said> empty = asked -> new Said(
                200,
                asked.path().endsWith("labels")
                        ? "{\"data\": [\"__name__\", \"job\"]}"
                        : "{\"data\": {\"result\": []}}");

        assertThatThrownBy(() -> read(PrometheusSourceTest::range, "up", 300, "team"))
                .hasMessageContaining("the label \"team\"; their labels are job, pod");
        assertThatThrownBy(() -> read(empty, "rate(up[5m])", 300, "job"))
                .hasMessageContainingAll("is empty", "the labels of up are job");
        assertThatThrownBy(() -> read(asked -> error(400, "1:3: parse error"), "up(", 300))
                .hasMessage("Prometheus refused the query: 1:3: parse error");
        assertThatThrownBy(() -> read(asked -> new Said(404, "not found"), "up", 300))
                .hasMessageContaining("path prefix");
        assertThatThrownBy(() -> read(asked -> new Said(401, asked.authorization()), "up", 300))
                .hasMessageContaining("refused the login")
                .hasMessageNotContaining("t0ken");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rate(http_requests_total[5m])|http_requests_total",
                "sum by (job) (job:up:sum{a=\"}b\"})|job:up:sum",
                "vector(1e3)|prometheus",
                "rate(http.server.requests[5m])|http.server.requests",
                "sum by (a, b) (rate({\"http.requests\", code=\"5,\\\"00\"}[5m] offset 1d))|http.requests",
                "{job=\"x\", __name__=\"a-b\"} > 1.5|a-b",
                "sum without(pod)(2 * bytes_total)|bytes_total"
            })
    void aStreamIsNamedAfterTheQuerysMetric(String promql, String name) {
        assertThat(MetricName.of(promql)).isEqualTo(name);
    }

    @Test
    void aPageOfTooManySeriesIsShortenedAndAStepOfTooManyIsRefused() {
        IntFunction<Function<Asked, Said>> crowd = count -> asked -> new Said(
                200,
                IntStream.range(0, count)
                        .mapToObj(n -> "{\"metric\":{\"job\":\"a\"},\"values\":[["
                                + asked.parameters().get("start") + ",\"1\"]]}")
                        .collect(Collectors.joining(",", "{\"data\": {\"result\": [", "]}}")));
        AtomicInteger requests = new AtomicInteger();
        Function<Asked, Said> atFirst = asked ->
                crowd.apply(requests.incrementAndGet() <= 2 ? 70_000 : 1).apply(asked);
        assertThat(read(atFirst, "up", 60, "job").get(0).toArray()).containsExactly(70_000);
        assertThatThrownBy(() -> read(crowd.apply(200_001), "up", 1, "job"))
                .hasMessageContaining("more than 200000 series for a single step");
    }

    private List<Slab> read(Function<Asked, Said> answers, String promql, int steps, String... axes) {
        try (MockServer server = new MockServer(answers)) {
            QuerySource asking = new QuerySource(
                    "",
                    ServerAddress.parse(server.url() + "/prefix/"),
                    HttpOptions.NONE.withHeader("Authorization", "Bearer t0ken"),
                    StreamTemplate.constant("s"),
                    List.of(axes),
                    List.of(new QuerySource.Query("", promql, "")),
                    1000,
                    0,
                    1,
                    false);
            PrometheusSource source = new PrometheusSource(
                    new RangeQuery(asking, START, START + 1000L * steps, follows),
                    Optional.empty(),
                    Samples.config(),
                    new ImpatientReader(log));
            List<Slab> slabs = Stream.generate(source::next)
                    .takeWhile(Optional::isPresent)
                    .map(entry -> ((FileEntry.Good) entry.orElseThrow()).slab())
                    .toList();
            assertThat(server.asked)
                    .allMatch(asked -> asked.path().equals("/prefix/api/v1/query_range")
                            && asked.authorization().equals("Bearer t0ken")
                            && steps(asked).count() <= 11_000);
            return slabs;
        }
    }

    /** Three series count the seconds from step 100 on. The one of job b is NaN and infinite at its first two steps. */
    private static Said range(Asked asked) {
        String series = Stream.of("a\", \"pod\": \"1", "a\", \"pod\": \"2", "b")
                .filter(job -> steps(asked).anyMatch(step -> step >= 100))
                .map(job -> steps(asked)
                        .filter(step -> step >= 100)
                        .mapToObj(step -> "[" + (START / 1000 + step) + ", \""
                                + (job.equals("b") && step < 102 ? step == 100 ? "NaN" : "+Inf" : step) + "\"]")
                        .collect(Collectors.joining(
                                ",", "{\"metric\": {\"job\": \"" + job + "\"}, \"values\": [", "]}")))
                .collect(Collectors.joining(","));
        return new Said(
                200,
                "{\"status\": \"success\", \"warnings\": [\"PromQL info: not a counter\"], \"data\": {\"result\": ["
                        + series + "]}}");
    }

    private static LongStream steps(Asked asked) {
        return LongStream.rangeClosed(
                Long.parseLong(asked.parameters().get("start")) - START / 1000,
                Long.parseLong(asked.parameters().get("end")) - START / 1000);
    }

    private static Said error(int status, String words) {
        return new Said(status, "{\"status\": \"error\", \"error\": \"" + words + "\"}");
    }
}

package dev.slabwatch.app.internal.service.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.kafka.cluster.Backlog;
import dev.slabwatch.app.internal.service.state.Work;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Runs;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.data.Verdict.Status;
import dev.slabwatch.schemas.VerdictRecord;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;
import org.junit.jupiter.api.Test;

class MetricsTest {
    private static final Shape SHAPE = Samples.slabs(1, 1).get(0).shape();

    private long now = 1_009_999;
    private long slabTime;
    private final Metrics metrics =
            new Metrics(Samples.config("metrics-max-streams=2"), () -> Instant.ofEpochMilli(now));

    @Test
    void aOneSlabDipShowsToEveryScraperForTheWindowAndThenGivesWayToTheNewestSlab() {
        judge(0, "a", Status.ALERT, 0.125);
        judge(0, "a", Status.NORMAL, 0.5);
        for (int scrape = 0; scrape < 3; scrape++) {
            now += 20_000;
            assertThat(lines())
                    .contains(
                            "slabwatch_stream_weight{stream=\"a\"} 0.5",
                            "slabwatch_stream_status{stream=\"a\"} 1.0",
                            "slabwatch_stream_outlier_ratio{stream=\"a\"} 0.1",
                            "slabwatch_stream_recent_min_weight{stream=\"a\"} 0.125",
                            "slabwatch_stream_recent_max_score{stream=\"a\"} 8.0",
                            "slabwatch_stream_alerts_total{stream=\"a\"} 1.0",
                            "slabwatch_stream_last_alert_timestamp_seconds{stream=\"a\"} 1009.999");
        }
        now += 10_000;
        assertThat(lines())
                .contains(
                        "slabwatch_stream_recent_min_weight{stream=\"a\"} 0.5",
                        "slabwatch_stream_recent_max_score{stream=\"a\"} 2.0");
    }

    @Test
    void aStreamThatWarmsAgainLosesItsWeightButKeepsItsRecentDip() {
        judge(0, "a", Status.ALERT, 0.125);
        judge(0, "a", Status.WARMING, 1);
        assertThat(lines())
                .contains("slabwatch_stream_recent_min_weight{stream=\"a\"} 0.125")
                .noneMatch(line -> line.startsWith("slabwatch_stream_weight"));
        now += 70_000;
        assertThat(metrics.scrape()).doesNotContain("recent_min_weight{");
    }

    @Test
    void theIntervalComesFromTheSlabsOwnTimesAndOneLongGapDoesNotMoveIt() {
        for (long hours : new long[] {0, 1, 2, 3, 50}) {
            slabTime = hours * 3_600_000;
            judge(0, "a", Status.WARMING, 1);
        }
        assertThat(lines()).contains("slabwatch_stream_interval_seconds{stream=\"a\"} 3600.0");
    }

    @Test
    void streamsOverTheCapAreCountedWithTheirAlertsAndTakeAPlaceThatFallsFree() {
        IntStream.range(0, 10_000).forEach(n -> judge(n % 2, "s" + n, Status.ALERT, 0.125));
        assertThat(lines())
                .contains(
                        "slabwatch_labelled_streams 2.0",
                        "slabwatch_unlabelled_streams 9998.0",
                        "slabwatch_unlabelled_alerts_total 9998.0",
                        "slabwatch_alerts_total 10000.0")
                .filteredOn(line -> line.startsWith("slabwatch_stream_status"))
                .hasSize(2);

        metrics.closed(1);
        judge(0, "s8", Status.NORMAL, 1);
        assertThat(metrics.scrape())
                .contains("stream=\"s0\"", "stream=\"s8\"", "slabwatch_unlabelled_streams 4998.0")
                .doesNotContain("stream=\"s1\"");
    }

    @Test
    void aLagThatCannotBeMeasuredAgainIsLeftOut() {
        metrics.measured(List.of(new Backlog(new TopicPartition("slabs", 3), 40, 7)));
        assertThat(lines()).contains("slabwatch_lag_records{partition=\"3\",topic=\"slabs\"} 7.0");
        now += 31_000;
        assertThat(metrics.scrape()).doesNotContain("slabwatch_lag_records{");
    }

    @Test
    void restoreProgressCountsDownAndDropsAPartitionThatMovesAway() {
        StateRestoreListener listener = metrics.restoreListener();
        TopicPartition kept = new TopicPartition("changelog", 0);
        TopicPartition moved = new TopicPartition("changelog", 1);
        listener.onRestoreStart(kept, "streams", 100, 200);
        listener.onRestoreStart(moved, "streams", 0, 500);
        listener.onBatchRestored(kept, "streams", 139, 30);
        assertThat(lines())
                .contains("slabwatch_restore_remaining_records 560.0", "slabwatch_restored_records_total 30.0");
        listener.onRestoreSuspended(moved, "streams", 0);
        listener.onRestoreEnd(kept, "streams", 90);
        assertThat(lines()).contains("slabwatch_restore_remaining_records 0.0");
    }

    @Test
    void theDelaySkipsARecordWithNoTimestampAndIsNeverNegative() {
        Work work = new Work(0, 1000, false);
        metrics.timed(work, now - 2000);
        metrics.timed(work, now + 5000);
        metrics.timed(work, 0);
        assertThat(lines()).contains("slabwatch_delay_seconds_count 2", "slabwatch_delay_seconds_sum 2.0");
    }

    @Test
    void aStreamThatHasEndedGivesItsPlaceToALiveOneButASlowOneDoesNot() {
        for (int day = 0; day < 2; day++) {
            slabTime += 86_400_000;
            judge(0, "daily", Status.NORMAL, 1);
        }
        judge(0, "ended", Status.NORMAL, 1);
        now += 19 * 60_000;
        judge(0, "live", Status.NORMAL, 1);
        assertThat(metrics.scrape()).contains("stream=\"ended\"").doesNotContain("stream=\"live\"");
        now += 2 * 60_000;
        judge(0, "live", Status.NORMAL, 1);
        assertThat(metrics.scrape())
                .contains("stream=\"daily\"", "stream=\"live\"", "slabwatch_unlabelled_streams 0.0")
                .doesNotContain("stream=\"ended\"");
    }

    private List<String> lines() {
        return metrics.scrape().lines().toList();
    }

    private void judge(int partition, String stream, Status status, double weight) {
        Optional<Finding> finding = status == Status.WARMING
                ? Optional.empty()
                : Optional.of(new Finding(weight, 1 / weight, 3, List.of(), List.of(), Runs.ofCells(1, 2, 9)));
        Verdict verdict =
                new Verdict(0, slabTime, Optional.empty(), status, SHAPE, finding, OptionalLong.empty(), Set.of());
        metrics.judged(partition, new VerdictRecord(stream, verdict, Optional.empty()));
    }
}

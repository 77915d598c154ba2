package dev.slabwatch.app.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slabwatch.model.data.Comparison;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LiveViewTest {
    private static final Comparison PICTURE = Made.noise(3, 3);

    private long nanos;
    private long tick;
    private final LiveView view = new LiveView("slabs", () -> nanos += tick);

    @Test
    void workDoneAgainAfterAnAbortReplacesWhatWasShown() {
        view.opened(0);
        IntStream.range(0, 20).forEach(seq -> judge("a", seq, seq >= 10 ? 9 : 1));
        view.closed(0);
        view.opened(0);
        IntStream.range(12, 20).forEach(seq -> judge("a", seq, seq < 14 ? 9 : 1));
        assertThat(get("streams").at("/streams/0/slabs").asInt()).isEqualTo(20);
        assertThat(get("streams").at("/streams/0/alerts").asInt()).isEqualTo(4);
        assertThat(get("stream/0").at("/incidents/0/alerts").asInt()).isEqualTo(4);
        assertThat(view.document("alert/0/13")).isPresent();
        assertThat(view.document("alert/0/14")).isEmpty();
    }

    @Test
    void streamsLeaveWhenTheyAreForgottenOrTheirPartitionMoves() {
        view.opened(0);
        view.opened(3);
        judge("a", 0, 1);
        judge("b", 0, 1);
        view.forgotten("a");
        assertThat(get("streams").findValuesAsText("name")).containsExactly("b");
        view.closed(0);
        assertThat(get("streams").get("streams")).isEmpty();
        assertThat(get("streams").get("partitions").toString()).isEqualTo("[3]");
        nanos += TimeUnit.MINUTES.toNanos(2);
        view.opened(0);
        assertThat(get("streams").get("streams")).isEmpty();
    }

    @Test
    void streamsShareOneBoundedHistoryOfTheNewestSlabs() {
        view.opened(0);
        IntStream.range(0, 3000).forEach(seq -> judge("a", seq, seq == 10 ? 9 : 1));
        assertThat(get("stream/0").at("/points/0/0").asInt()).isEqualTo(1000);
        assertThat(view.document("alert/0/10")).isEmpty();
        IntStream.range(0, 2000).forEach(stream -> judge("s" + stream, 0, 1));
        assertThat(get("streams").get("streams")).hasSize(PageHistory.MOST_STREAMS);
        assertThat(get("stream/0").get("points")).hasSize(200);
    }

    @Test
    void slowDrawingPausesUntilItsTimeIsEarnedBack() {
        assertThat(view.wantsComparison()).isTrue();
        tick = TimeUnit.SECONDS.toNanos(3);
        judge("a", 10, 9);
        tick = 0;
        assertThat(view.wantsComparison()).isFalse();
        nanos += TimeUnit.MINUTES.toNanos(1);
        assertThat(view.wantsComparison()).isTrue();
    }

    private void judge(String stream, int seq, double score) {
        view.judged(
                0,
                Made.verdict(stream, seq, score, 10),
                score > Made.THRESHOLD ? Optional.of(PICTURE) : Optional.empty());
    }

    private JsonNode get(String path) {
        return Made.parse(view.document(path).orElseThrow());
    }
}

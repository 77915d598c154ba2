package dev.slabwatch.app.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.board.StreamStatus;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.schemas.IncidentRecord;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class LiveViewTest {
    private static final Comparison PICTURE = Made.noise(3, 3);
    private static final long NOW = 1_800_000_000_000L;

    private long nanos;
    private long tick;
    private final LiveView view =
            new LiveView("slabs", () -> nanos += tick, InstantSource.fixed(Instant.ofEpochMilli(NOW)));

    @Test
    void workDoneAgainAfterAnAbortReplacesWhatWasShown() {
        view.opened(0);
        IntStream.range(0, 20).forEach(seq -> judge("a", seq, seq >= 10 ? 9 : 1));
        view.closed(0);
        view.opened(0);
        IntStream.range(12, 20).forEach(seq -> judge("a", seq, seq < 14 ? 9 : 1));
        assertThat(history("a").path("slabs").asInt()).isEqualTo(20);
        assertThat(history("a").path("alerts").asInt()).isEqualTo(4);
        assertThat(alert(13)).isPresent();
        assertThat(alert(14)).isEmpty();
    }

    @Test
    void aStreamWhosePartitionHasMovedIsStillListedButHasNoScoresHere() {
        view.opened(0);
        judge("a", 0, 1);
        view.closed(0);
        assertThat(names("")).containsExactly("a");
        assertThat(history("a").isNull()).isTrue();
    }

    @Test
    void openIncidentsComeFirstAndThenSilentStreamsWhateverTheirLastSlabWas() {
        Stream.of("a well", "b lull", "c silent")
                .forEach(stream -> list(stream, stream.endsWith("silent") ? NOW - 3_600_000 : NOW));
        view.board().take(Posting.of(new IncidentRecord("b lull", Samples.incident(NOW, "cart"))));
        assertThat(names("")).containsExactly("b lull", "c silent", "a well");
        assertThat(get("streams", Map.of()).findValuesAsText("status")).containsExactly("alert", "silent", "normal");
        assertThat(names("WELL")).containsExactly("a well");
    }

    @Test
    void streamsShareOneBoundedHistoryOfTheNewestSlabs() {
        view.opened(0);
        IntStream.range(0, 3000).forEach(seq -> judge("a", seq, seq == 10 ? 9 : 1));
        assertThat(history("a").at("/points/0/0").asInt()).isEqualTo(1000);
        assertThat(alert(10)).isEmpty();
        IntStream.range(0, 2000).forEach(stream -> judge("s" + stream, 0, 1));
        assertThat(history("a").get("points")).hasSize(200);
        assertThat(names("s1999")).containsExactly("s1999");
    }

    @Test
    void slowDrawingPausesUntilItsTimeIsEarnedBack() {
        tick = TimeUnit.SECONDS.toNanos(3);
        judge("a", 10, 9);
        tick = 0;
        judge("a", 11, 9);
        nanos += TimeUnit.MINUTES.toNanos(1);
        judge("a", 12, 9);
        assertThat(IntStream.of(10, 11, 12)
                        .mapToObj(seq -> Made.parse(alert(seq).orElseThrow()).hasNonNull("picture")))
                .containsExactly(true, false, true);
    }

    @Test
    void theScoresOfAPartitionThatStaysAwayAreDropped() {
        view.opened(0);
        judge("a", 10, 9);
        view.closed(0);
        assertThat(alert(10)).isPresent();

        nanos += TimeUnit.MINUTES.toNanos(2);
        view.opened(1);

        assertThat(alert(10)).isEmpty();
    }

    @Test
    void anIncidentIsFoundByItsIdAndOnlyWithItsOwnStart() {
        view.board().take(Posting.of(new IncidentRecord("a", Samples.incident(NOW, "cart"))));

        assertThat(get("incident", Map.of("stream", "a", "id", "7")).findValuesAsText("place"))
                .contains("cart");
        assertThat(view.document("incident", Map.of("stream", "a", "id", "7", "start", "" + NOW)))
                .isPresent();
        assertThat(view.document("incident", Map.of("stream", "a", "id", "7", "start", "1")))
                .isEmpty();
    }

    @Test
    void theNewestFrameIsShownBesideItsBackgroundAndTheMaskOfWhatMoved() throws IOException {
        Detector detector = new Detector(DetectorSettings.defaults());
        Random random = new Random(1);
        for (int seq = 0; seq <= 40; seq++) {
            double[] pixels = new double[32 * 48];
            boolean lit = seq == 40;
            Arrays.setAll(pixels, k -> 80 + random.nextInt(4) + (lit && k / 48 < 12 && k % 48 >= 36 ? 150 : 0));
            Judgement slab = detector.examine(Slab.dense(Shape.of(32, 48, 1), pixels), 1000L * seq);
            view.judged(0, new VerdictRecord("camera", slab.verdict(), Optional.empty()), slab);
        }

        JsonNode frame = get("frame", Map.of("stream", "camera"));

        assertThat(frame.get("seq").asInt()).isEqualTo(40);
        assertThat(grey(frame.get("frame"), 42, 5)).isBetween(220, 245);
        assertThat(grey(frame.get("background"), 42, 5)).isBetween(70, 95);
        assertThat(List.of(grey(frame.get("mask"), 42, 5), grey(frame.get("mask"), 5, 25)))
                .containsExactly(1, 0);
        view.forgotten("camera");
        assertThat(view.document("frame", Map.of("stream", "camera"))).isEmpty();
    }

    private static int grey(JsonNode address, int x, int y) throws IOException {
        byte[] file = Base64.getDecoder().decode(address.asText().replaceFirst(".*,", ""));
        return ImageIO.read(new ByteArrayInputStream(file)).getRaster().getSample(x, y, 0);
    }

    private void judge(String stream, int seq, double score) {
        VerdictRecord record = Made.verdict(stream, seq, score, 10);
        view.judged(0, record, Made.judgement(record, PICTURE));
        list(stream, NOW);
    }

    private void list(String stream, long heard) {
        view.board().take(Posting.of(new StreamStatus(stream, Verdict.Status.NORMAL, 0, 0, Shape.of(3), heard, 1000)));
    }

    private List<String> names(String find) {
        return get("streams", Map.of("find", find)).findValuesAsText("name");
    }

    private JsonNode history(String stream) {
        return get("stream", Map.of("stream", stream)).get("history");
    }

    private Optional<String> alert(int seq) {
        return view.document("alert", Map.of("stream", "a", "id", Integer.toString(seq)));
    }

    private JsonNode get(String kind, Map<String, String> query) {
        return Made.parse(view.document(kind, query).orElseThrow());
    }
}

package dev.slabwatch.app.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final Optional<Comparison> PICTURE = Optional.of(Made.noise(30, 30));

    private final Report report = new Report();

    @TempDir
    Path folder;

    @Test
    void aLongNoisyRunStaysUnderTenMegabytesAndKeepsItsWorstAlert() throws IOException {
        Random random = new Random(1);
        for (int seq = 0; seq < 100_000; seq++) {
            double score = seq == 54_321 ? 999 : (seq % 10 < 3 ? 5 : 1) + random.nextDouble();
            report.add(Made.verdict("a", seq, score, seq - seq % 10), PICTURE);
        }
        JsonNode documents = written();
        assertThat(documents.at("/streams/streams/0/alerts").asInt()).isEqualTo(30_000);
        JsonNode points = documents.get("stream/0").get("points");
        assertThat(points)
                .hasSizeLessThanOrEqualTo(4000)
                .anyMatch(point -> point.get(0).asInt() == 54_321
                        && point.get(2).asInt() == 999
                        && point.get(4).asDouble() == 0.001);
        assertThat(documents.get("stream/0").get("incidents"))
                .allMatch(incident -> incident.get("first").asInt() % 10 == 0
                        && incident.get("alerts").asInt() == 3);
        assertThat(documents.get("alert/0/54321").at("/picture/z")).hasSize(900);
    }

    @Test
    void manyStreamsStayUnderTenMegabytesAndOneThatAlertsLateStillGetsIn() throws IOException {
        Random random = new Random(1);
        for (int seq = 0; seq < 80; seq++) {
            for (int stream = 0; stream < 1500; stream++) {
                report.add(Made.verdict("s" + stream, seq, (seq % 9 == 0 ? 5 : 1) + random.nextDouble(), seq), PICTURE);
            }
        }
        report.add(Made.verdict("late", 70, 50, 70), PICTURE);
        JsonNode overview = written().get("streams");
        assertThat(overview.get("crowded").asBoolean()).isTrue();
        assertThat(overview.findValuesAsText("name"))
                .hasSize(PageHistory.MOST_STREAMS)
                .contains("late");
    }

    @Test
    void aMildIncidentKeepsItsPictureBesideALongFierceOne() throws IOException {
        report.add(Made.verdict("a", 0, 5, 0), PICTURE);
        for (int seq = 2; seq < 500; seq++) {
            report.add(Made.verdict("a", seq, 1000 - seq, 2), PICTURE);
        }
        JsonNode documents = written();
        assertThat(documents.get("alert/0/0").hasNonNull("picture")).isTrue();
        assertThat(documents.get("alert/0/499").hasNonNull("picture")).isFalse();
        assertThat(documents.get("alert/0/499").at("/verdict/reasons/0").asText())
                .startsWith("row \"</script>\" is up");
    }

    @Test
    void aHugeSparseMatrixIsCutToTheRowsAndColumnsThatFitWorst() {
        Shape shape = Shape.of(1_000_000, 1_000_000);
        long[] cells = LongStream.range(0, 500)
                .map(n -> shape.cell((int) n, (int) (2 * n)))
                .toArray();
        Slab slab = Slab.sparse(
                shape,
                cells,
                IntStream.range(0, 500).mapToDouble(n -> n == 321 ? -40 : 1).toArray());
        JsonNode picture = HeatMaps.of(new Comparison(slab, slab, slab));
        assertThat(picture.at("/axes/0/names"))
                .hasSize(24)
                .anyMatch(name -> name.asText().equals("321"));
        assertThat(picture.at("/axes/1/names")).anyMatch(name -> name.asText().equals("642"));
        assertThat(picture.get("z")).anyMatch(z -> z.asInt() == -40);
    }

    @Test
    void aSmallDifferenceBetweenLargeValuesSurvivesRounding() {
        assertThat(Json.beside(1_000_000.1234, 1_000_000.25).asDouble()).isEqualTo(1_000_000.12);
    }

    private JsonNode written() throws IOException {
        Path file = folder.resolve("report.html");
        report.write(file);
        assertThat(Files.size(file)).isLessThan(10_000_000);
        String html = Files.readString(file);
        int start = html.indexOf("{\"streams\":");
        return Made.parse(html.substring(start, html.indexOf("</script>", start)));
    }
}

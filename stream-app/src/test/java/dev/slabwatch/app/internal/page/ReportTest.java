package dev.slabwatch.app.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slabwatch.model.Incidents;
import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.IncidentRecord;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final Comparison PICTURE = Made.noise(30, 30);

    private final Report report = new Report();
    private final Map<String, Incident> open = new HashMap<>();

    @TempDir
    Path folder;

    @Test
    void aLongNoisyRunStaysUnderTenMegabytesAndKeepsItsWorstAlert() throws IOException {
        Random random = new Random(1);
        for (int seq = 0; seq < 100_000; seq++) {
            double score = seq == 54_321 ? 999 : (seq % 10 < 3 ? 5 : 1) + random.nextDouble();
            add(Made.verdict("a", seq, score, seq - seq % 10));
        }
        JsonNode documents = written();
        assertThat(documents.at("/held/a/stream/history/alerts").asInt()).isEqualTo(30_000);
        JsonNode points = documents.at("/held/a/stream/history/points");
        assertThat(points)
                .hasSizeLessThanOrEqualTo(4000)
                .anyMatch(point -> point.get(0).asInt() == 54_321
                        && point.get(2).asInt() == 999
                        && point.get(4).asDouble() == 0.001);
        assertThat(documents.at("/held/a/stream/incidents"))
                .anyMatch(incident -> incident.get("id").asInt() == 54_320)
                .allMatch(incident -> incident.get("first").asInt() % 10 == 0
                        && incident.get("alerts").asInt() == 3);
        assertThat(documents.at("/held/a/alert/54321").at("/picture/z")).hasSize(900);
    }

    @Test
    void manyStreamsStayUnderTenMegabytesAndOneThatAlertsLateStillGetsIn() throws IOException {
        Random random = new Random(1);
        for (int seq = 0; seq < 80; seq++) {
            for (int stream = 0; stream < 1500; stream++) {
                add(Made.verdict("s" + stream, seq, (seq % 9 == 0 ? 5 : 1) + random.nextDouble(), seq));
            }
        }
        add(Made.verdict("late", 70, 50, 70));
        JsonNode overview = written().get("streams");
        assertThat(overview.get("lines").toString()).contains("more streams than a report holds");
        assertThat(overview.findValuesAsText("name"))
                .hasSize(PageHistory.MOST_STREAMS)
                .contains("late");
    }

    @Test
    void aMildIncidentKeepsItsPictureBesideALongFierceOne() throws IOException {
        add(Made.verdict("a", 0, 5, 0));
        for (int seq = 2; seq < 500; seq++) {
            add(Made.verdict("a", seq, 1000 - seq, 2));
        }
        JsonNode documents = written();
        assertThat(documents.at("/held/a/alert/0").hasNonNull("picture")).isTrue();
        assertThat(documents.at("/held/a/alert/499").hasNonNull("picture")).isFalse();
        assertThat(documents.at("/held/a/alert/499").at("/verdict/reasons/0").asText())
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
        open.forEach((stream, incident) -> report.follow(new IncidentRecord(stream, incident), true));
        report.write(file);
        assertThat(Files.size(file)).isLessThan(10_000_000);
        String html = Files.readString(file);
        int start = html.indexOf("{\"streams\":");
        return Made.parse(html.substring(start, html.indexOf("</script>", start)));
    }

    private void add(VerdictRecord record) {
        Judgement slab = Made.judgement(record, PICTURE);
        report.add(record, slab);
        for (Incident incident : Incidents.after(Optional.ofNullable(open.get(record.stream())), slab)) {
            report.follow(new IncidentRecord(record.stream(), incident), !incident.isOpen());
            open.compute(record.stream(), (stream, before) -> incident.isOpen() ? incident : null);
        }
    }
}

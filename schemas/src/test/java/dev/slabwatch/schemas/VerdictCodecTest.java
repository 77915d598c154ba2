package dev.slabwatch.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Runs;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Verdict;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VerdictCodecTest {
    @Test
    void everyKindOfReasonAndNoteIsValidAndReadBack() throws IOException {
        VerdictRecord record = alert(Runs.ofCells(1, 2, 5), "a", 1);
        byte[] json = VerdictCodec.encode(record);
        assertThat(PublishedSchemasTest.problems("verdict", json)).isEmpty();
        assertThat(VerdictCodec.decode(json)).isEqualTo(record);
        assertThat(new String(json, UTF_8)).doesNotContain("truncated", "\n");
    }

    @Test
    void whatWouldPassOneMegabyteIsCutButStillCounted() {
        Runs scattered =
                Runs.ofCells(LongStream.range(0, 500_000).map(n -> 2 * n).toArray());
        byte[] json = VerdictCodec.encode(alert(scattered, "x".repeat(1000), 2000));
        VerdictRecord read = VerdictCodec.decode(json);
        assertThat(json.length).isBetween(900_000, 1_000_000);
        assertThat(new String(json, UTF_8)).contains("\"truncated\":true");
        assertThat(read.outlierCount()).isEqualTo(500_000);
        long[] kept = read.verdict().finding().orElseThrow().outlierRuns().pairs();
        assertThat(kept).isNotEmpty().isEqualTo(Arrays.copyOf(scattered.pairs(), kept.length));
    }

    @Test
    void anOutlierHasItsBand() {
        assertThat(new String(VerdictCodec.encode(alert(Runs.ofCells(1), "a", 1)), UTF_8))
                .contains("\"z\":-7.25,\"lower\":0.5,\"upper\":2.75}");
    }

    @Test
    void aBandMayEndAtTheExpectedValue() {
        assertThat(new Finding.Outlier(List.of(0), List.of(), 9, 0, 7, 0, 2).hasBand())
                .isTrue();
    }

    @Test
    void anOutlierOfAnEarlierReleaseIsReadAndWrittenWithoutABand() throws IOException {
        byte[] earlier = withoutFields(",\"lower\":0.5,\"upper\":2.75");
        VerdictRecord read = VerdictCodec.decode(earlier);
        assertThat(read.verdict().finding().orElseThrow().outliers())
                .containsExactly(new Finding.Outlier(List.of(0, 1), List.of("a", "a"), 3, 1.5, -7.25))
                .noneMatch(Finding.Outlier::hasBand);
        assertThat(VerdictCodec.encode(read)).isEqualTo(earlier);
        assertThat(PublishedSchemasTest.problems("verdict", earlier)).isEmpty();
    }

    @Test
    void theSchemaRejectsHalfABand() throws IOException {
        assertThat(PublishedSchemasTest.problems("verdict", withoutFields(",\"upper\":2.75")))
                .isNotEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "nonsense", "{\"version\": 1}", "{\"version\": 2}"})
    void otherRecordsAreNotTakenForVerdicts(String record) {
        assertThatIllegalArgumentException().isThrownBy(() -> VerdictCodec.decode(record.getBytes(UTF_8)));
    }

    private static byte[] withoutFields(String fields) {
        return new String(VerdictCodec.encode(alert(Runs.ofCells(1), "a", 1)), UTF_8)
                .replace(fields, "")
                .getBytes(UTF_8);
    }

    private static VerdictRecord alert(Runs runs, String name, int outliers) {
        List<Finding.Reason> reasons = Arrays.stream(Finding.Kind.values())
                .map(kind -> new Finding.Reason(
                        kind,
                        OptionalInt.of(1),
                        List.of(0, 1),
                        Optional.of(name),
                        Finding.Direction.UP,
                        1e30,
                        0.1,
                        9,
                        Optional.of(Finding.How.STUCK).filter(how -> kind == Finding.Kind.CELL)))
                .toList();
        Finding.Outlier outlier = new Finding.Outlier(List.of(0, 1), List.of(name, name), 3, 1.5, -7.25, 0.5, 2.75);
        Verdict verdict = new Verdict(
                12,
                1_777_629_600_123L,
                Optional.of("id"),
                Verdict.Status.ALERT,
                Shape.of(1000, 1000),
                Optional.of(new Finding(0.25, 9, 4, reasons, Collections.nCopies(outliers, outlier), runs)),
                OptionalLong.of(11),
                EnumSet.allOf(Verdict.Note.class));
        return new VerdictRecord("a\n\"stream\"", verdict, Optional.of(new VerdictRecord.Source("slabs", 1, 2)));
    }
}

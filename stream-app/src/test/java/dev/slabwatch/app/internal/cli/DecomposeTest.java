package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecomposeTest {
    private static final Shape SHAPE = Shape.of(14, 12);
    private static final int SLABS = 30;
    private static final int NOISY = 7;
    private static final int SPIKED = 20;

    @TempDir
    Path folder;

    @Test
    void autoFindsAPlantedRankAndTheDirt() throws IOException {
        Outcome outcome = decompose(planted(), "");

        assertThat(outcome.out())
                .containsPattern("3 .* chosen")
                .contains("Why: rank 3", "Lowest weights:\n    #" + NOISY + " ");
        assertThat(summary().get("rank").asInt()).isEqualTo(3);
        assertThat(summary().at("/rankChoice/trials")).hasSize(5);
        assertThat(Files.readAllLines(out("weights.csv"))).hasSize(SLABS + 1).startsWith("seq,weight");
        assertThat(Files.readAllLines(out("outliers.csv")).get(1)).startsWith(SPIKED + ",1970-01-01T00:00:20Z,,2,3,");
    }

    @ParameterizedTest
    @ValueSource(strings = {"als", "irals", "rtcur", "cpal1", "are", "cpapr"})
    void theWrittenFactorsMultiplyOutToTheLowRankPart(String method) throws IOException {
        decompose(planted(), "--rank 3 --parts --sweeps 40 --starts 1 --method " + method);
        double[][] time = numbers("factor-time.csv", 3);
        double[][] rows = numbers("factor-rows.csv", 1);
        double[][] columns = numbers("factor-columns.csv", 1);
        double[][] core = method.equals("rtcur")
                ? numbers("core.csv", 0)
                : new double[][] {{1, 1, 1, 1}, {2, 2, 2, 1}, {3, 3, 3, 1}};

        double[] product = IntStream.range(0, (int) SHAPE.cells())
                .mapToDouble(k -> Arrays.stream(core)
                        .mapToDouble(c -> c[3]
                                * time[SPIKED][(int) c[0] - 1]
                                * rows[k / 12][(int) c[1] - 1]
                                * columns[k % 12][(int) c[2] - 1])
                        .sum())
                .toArray();
        assertThat(Reading.of(out("low-rank.npy"), "").slabs().get(SPIKED).toArray())
                .containsExactly(product, within(0.02));
        assertThat(summary().get("sizes"))
                .extracting(JsonNode::asDouble)
                .isSortedAccordingTo(Comparator.reverseOrder());
        for (int r = 0; r < 3; r++) {
            int component = r;
            double[] column = Arrays.stream(rows)
                    .mapToDouble(row -> row[component])
                    .sorted()
                    .toArray();
            assertThat(Arrays.stream(column).map(x -> x * x).sum()).isCloseTo(1, within(1e-5));
            assertThat(column[column.length - 1]).isGreaterThanOrEqualTo(-column[0]);
        }
    }

    @Test
    void thePartsAreInTheUsersUnitsAndAddUpAtAnOutlier() throws IOException {
        Path file = planted();
        decompose(file, "--rank 3 --transform sqrt --parts --outlier-rows 2");
        double value = Reading.of(file, "").slabs().get(SPIKED).toArray()[27];
        double[] sparse = Reading.of(out("sparse.npy"), "").slabs().get(SPIKED).toArray();

        assertThat(sparse[27]).isCloseTo(300, within(20.0));
        assertThat(sparse[27]
                        + Reading.of(out("low-rank.npy"), "")
                                .slabs()
                                .get(SPIKED)
                                .toArray()[27])
                .isCloseTo(value, within(1e-3));
        assertThat(numbers("outliers.csv", 5)).hasDimensions(2, 3);
        assertThat(summary().get("outliers").asInt()).isGreaterThan(2);
    }

    @ParameterizedTest
    @CsvSource({"--non-negative, 0", "--non-negative time, 0", "--set lower-bound=time:2, 2"})
    void constraintsStillHoldInTheWrittenFactors(String flags, double least) throws IOException {
        decompose(planted(), flags + " --rank 4 --sweeps 30");
        assertThat(Arrays.stream(numbers("factor-time.csv", 3))
                        .flatMapToDouble(Arrays::stream)
                        .min()
                        .orElseThrow())
                .isGreaterThanOrEqualTo(least);
    }

    @Test
    void namesStayTextAndAStreamsOwnZoneAndGapHold() throws IOException {
        Path file = Files.writeString(folder.resolve("calls.csv"), """
                time,from
                2026-01-01 10:00,=1+1
                2026-01-02 10:00,"a,""b"
                2026-01-09 10:00,-5
                """);
        Path yaml = Files.writeString(
                folder.resolve("own.yaml"), "streams:\n  calls:\n    time-zone: Asia/Tokyo\n    max-gap: 2\n");
        decompose(file, "--time time --axes from --every 1d --rank 1 --config " + yaml);

        assertThat(records("factor-rows.csv")).extracting(row -> row.get(0)).containsExactly("-5", "'=1+1", "a,\"b");
        assertThat(records("factor-time.csv"))
                .extracting(row -> row.get(1))
                .containsExactly("2025-12-31T15:00:00Z", "2026-01-01T15:00:00Z", "2026-01-08T15:00:00Z");
    }

    @Test
    void framesSplitIntoAStillBackgroundAndAMovingForeground() throws IOException {
        decompose(frames(), "--rank 1 --images --frame-width 40");
        BufferedImage background = ImageIO.read(out("background/000005.png").toFile());
        BufferedImage foreground = ImageIO.read(out("foreground/000005.png").toFile());

        assertThat(summary().get("method").asText()).isEqualTo("rtcur");
        assertThat(background.getWidth()).isEqualTo(40);
        assertThat(background.getRGB(10, 5)).isEqualTo(0xff204060);
        assertThat(foreground.getRGB(10, 5)).isEqualTo(0xffff0000);
        assertThat(foreground.getRGB(30, 20)).isZero();
    }

    @Test
    void aRerunRemovesItsOwnStaleFilesAndNoOthers() throws IOException {
        decompose(frames(), "--rank 1 --images --parts");
        Files.writeString(out("background/mine.png"), "mine");
        Files.writeString(out("factor-mine.csv"), "mine");
        Files.createDirectories(out(".decompose-draft-99999999999-1/background"));
        decompose(planted(), "--rank 1");

        assertThat(out("").toFile().list())
                .containsExactlyInAnyOrder(
                        "weights.csv",
                        "members.csv",
                        "outliers.csv",
                        "summary.json",
                        "factor-time.csv",
                        "factor-rows.csv",
                        "factor-columns.csv",
                        "factor-mine.csv",
                        "background");
        assertThat(out("background").toFile().list()).containsExactly("mine.png");
    }

    @Test
    void neitherAnothersFileNorTheInputIsReplaced() throws IOException {
        decompose(planted(), "--rank 1 --parts");
        assertThat(run(out("low-rank.npy"), "--rank 1").log()).contains("this run would replace");
        Files.writeString(out("summary.json"), "{\"version\": 1}");

        assertThat(run(planted(), "--rank 1").log()).contains("is in the way");
        assertThat(out("summary.json")).hasContent("{\"version\": 1}");
        assertThat(out("low-rank.npy")).exists();
    }

    @Test
    void aFitThatRunsOutOfSweepsSaysSoAndGivesTheCure() throws IOException {
        assertThat(decompose(planted(), "--rank 3 --sweeps 1").log()).contains("did not converge", "--sweeps");
        assertThat(summary().get("converged").asBoolean(true)).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    [1, 2]       | --method pca                | one of auto, als
                    [1, 2]       | --rank 0                    | --rank
                    [1, 2]       | --sweeps 0                  | --sweeps
                    [1, 2]       | --images                    | is for frames
                    [1, 2]       | --smooth columns:1          | only modes are time, rows
                    [1, 2]       | --method rtcur --sparse 1   | needs method als or irals
                    [1, -2]      | --method cpapr              | cpapr fits counts
                    [1, -2]      | --transform log2            | cell [1] is -2.0
                    [1, 1e39]    | --rank 1                    | beyond single precision
                    [0, 1e-25]   | --rank 1                    | too small to fit
                    [0, null]    | --rank 1                    | nothing to fit
                    oops         | --rank 1                    | no slab could be read
                    """)
    void badInputExitsWithTwoAndLeavesNothing(String values, String flags, String words) throws IOException {
        Outcome outcome =
                run(Files.writeString(folder.resolve("in.jsonl"), ("{\"values\": " + values + "}\n").repeat(9)), flags);

        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.log()).contains(words).doesNotContain("Exception");
        assertThat(folder.resolve("new")).doesNotExist();
    }

    /** Writes a positive tensor of rank 3, with one noisy slab and a spike at [2, 3] of another. */
    private Path planted() throws IOException {
        Random random = new Random(1);
        double[][] rows = factor(SHAPE.length(0), random);
        double[][] columns = factor(SHAPE.length(1), random);
        double[][] time = factor(SLABS, random);
        List<String> lines = new ArrayList<>();
        for (int seq = 0; seq < SLABS; seq++) {
            double[] values = new double[(int) SHAPE.cells()];
            for (int k = 0; k < values.length; k++) {
                for (int r = 0; r < 3; r++) {
                    values[k] += 10 * time[seq][r] * rows[k / 12][r] * columns[k % 12][r];
                }
                values[k] = Math.abs(values[k] + (seq == NOISY ? 40 : 0.3) * random.nextGaussian());
            }
            values[27] += seq == SPIKED ? 300 : 0;
            lines.add(new String(SlabCodec.toJson(Slab.dense(SHAPE, values).withTime(1000L * seq)), UTF_8));
        }
        return Files.write(folder.resolve("planted.jsonl"), lines);
    }

    private static double[][] factor(int length, Random random) {
        return Stream.generate(() -> random.doubles(3, 0.1, 2).toArray())
                .limit(length)
                .toArray(double[][]::new);
    }

    /** Writes frames in which a red square crosses a plain ground. */
    private Path frames() throws IOException {
        Path frames = Files.createDirectories(folder.resolve("frames"));
        for (int seq = 0; seq < 16; seq++) {
            BufferedImage image = new BufferedImage(80, 64, BufferedImage.TYPE_INT_RGB);
            for (int y = 0; y < 64; y++) {
                for (int x = 0; x < 80; x++) {
                    image.setRGB(x, y, x / 4 == seq && y / 4 == 2 ? 0xff0000 : 0x204060);
                }
            }
            ImageIO.write(image, "png", frames.resolve(seq + ".png").toFile());
        }
        return frames;
    }

    private Outcome decompose(Path file, String flags) {
        Outcome outcome = run(file, flags);
        assertThat(outcome.status()).as(outcome.log()).isZero();
        return outcome;
    }

    private Outcome run(Path file, String flags) {
        return Outcome.of(Stream.concat(
                        Stream.of("decompose", file, "--out", out("")),
                        Pattern.compile(" ").splitAsStream(flags).filter(flag -> !flag.isEmpty()))
                .toArray());
    }

    private Path out(String name) {
        return folder.resolve("new/out").resolve(name);
    }

    private JsonNode summary() throws IOException {
        return new ObjectMapper().readTree(out("summary.json").toFile());
    }

    private List<CSVRecord> records(String name) throws IOException {
        try (Reader reader = Files.newBufferedReader(out(name))) {
            return CSVFormat.RFC4180.parse(reader).stream().skip(1).toList();
        }
    }

    private double[][] numbers(String name, int labels) throws IOException {
        return records(name).stream()
                .map(row -> row.stream()
                        .skip(labels)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }
}

package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForecastsAndDrillsTest {
    @TempDir
    Path folder;

    @Test
    void aForecastHasEveryCellAndSaysWhenADiskIsFull() throws IOException {
        Outcome outcome =
                Outcome.of("forecast", table(480), "--horizon", 48, "--set", "upper-limit=700.5", "--out", folder);

        assertThat(outcome.log())
                .contains(
                        "48 slabs of 3 from 1970-01-21T00:00:00Z on",
                        "Cell \"disk\" is expected to cross upper-limit at 1970-01-21T2");
        assertThat(Files.readAllLines(folder.resolve("forecast.csv")))
                .hasSize(1 + 48 * 3)
                .startsWith("time,measure,forecast,lower,upper");
        assertThat(Files.readAllLines(folder.resolve("crossings.csv"))).hasSize(2);
        assertThat(folder.resolve("upper.npy")).hasSize(128 + 8 * 48 * 3);
        assertThat(folder.resolve("forecast.html")).content().contains("steady");
    }

    @Test
    void aCellsOwnLimitTakesThePlaceOfTheStreams() throws IOException {
        Outcome outcome = Outcome.of(
                "forecast",
                table(480),
                "--horizon=48",
                "--set=upper-limit=50",
                "--set=cells=disk {upper-limit=700.5}; steady {upper-limit=500}",
                "--out",
                folder);

        assertThat(outcome.log())
                .contains("Cell \"disk\" is expected to cross upper-limit at 1970-01-21T2")
                .doesNotContain("steady");
        assertThat(folder.resolve("forecast.html")).content().contains("[700.5]", "[500.0]", "[50.0]");
    }

    @Test
    void tooLittleHistoryIsBadInputAndWritesNothing() throws IOException {
        Outcome outcome = Outcome.of("forecast", table(60), "--horizon", 48, "--out", folder.resolve("out"));

        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.log()).contains("too little history", "the longest horizon for those is 20");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void aDrillNamesTheCellWhoseOutageWouldBeMissedAndChangesNoOtherResult() throws IOException {
        Path table = table(700);
        Outcome drilled = Outcome.of("backtest", table, "--drill", "--out", folder.resolve("drilled"));
        Outcome.of("backtest", table, "--out", folder.resolve("plain"));

        assertThat(drilled.log()).contains("Even an outage would be missed in 1: \"rare\".");
        ObjectNode summary = summary("drilled");
        JsonNode cells = summary.remove("drill").at("/0/cells");
        assertThat(cells.at("/0/cell/0").asText()).isEqualTo("rare");
        assertThat(cells.at("/0/outage").isNull()).isTrue();
        assertThat(cells.at("/2/outage/size").asDouble()).isBetween(0.05, 0.1);
        // The drift that is found climbs by half a σ per slab in "steady", and by several in "disk".
        assertThat(cells.at("/1/drift/delay").asInt()).isBetween(5, 99);
        assertThat(cells.at("/2/drift/delay").asInt()).isBetween(1, 5);
        assertThat(summary).isEqualTo(summary("plain"));
        assertThat(folder.resolve("drilled/verdicts.jsonl"))
                .hasSameBinaryContentAs(folder.resolve("plain/verdicts.jsonl"));
    }

    @Test
    void aDrillFollowsTheUsersRulesAndSaysWhenTheStreamIsTooShort() throws IOException {
        assertThat(Outcome.of("backtest", table(700), "--drill", "--set", "direction=up", "--out", folder)
                        .log())
                .containsPattern("would be missed in 3: .*\"steady\"");
        assertThat(Outcome.of("backtest", table(150), "--drill", "--out", folder)
                        .log())
                .contains("none, since that needs 100 slabs");
    }

    @Test
    void aDrillPlantsItsFaultsInListedCellsToo() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder rows = new StringBuilder("time|shop|orders\n");
        for (int n = 0; n < 2 * 700; n++) {
            rows.append("%s|%s|%d\n"
                    .formatted(
                            Instant.ofEpochSecond(3600L * (n / 2)),
                            n % 2 == 0 ? "north" : "south",
                            500 + random.nextInt(20)));
        }
        Path events = Files.writeString(folder.resolve("orders.csv"), rows);

        Outcome.of(
                "backtest",
                events,
                "--delimiter=|",
                "--time=time",
                "--axes=shop",
                "--value=orders",
                "--every=1h",
                "--drill",
                "--out",
                folder.resolve("drilled"));

        assertThat(summary("drilled").at("/drill/0/cells"))
                .hasSize(2)
                .allSatisfy(
                        cell -> assertThat(cell.at("/outage/size").asDouble()).isBetween(0.01, 0.2));
    }

    @Test
    void aDrillKnowsNamesThatCameOnlyWithTheFirstSlabAndLeavesLostReadingsOut() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder records = new StringBuilder();
        for (int n = 0; n < 700; n++) {
            Slab slab = Slab.dense(
                    Shape.of(2),
                    new double[] {n % 37 == 36 ? -999 : 20 + random.nextDouble(), 50 + random.nextDouble()});
            records.append(new String(
                            SlabCodec.toJson(n == 0 ? slab.withNames(List.of(List.of("cellar", "attic"))) : slab),
                            UTF_8))
                    .append('\n');
        }
        Path file = Files.writeString(folder.resolve("rooms.jsonl"), records);

        Outcome.of("backtest", file, "--set=missing-value=-999", "--drill", "--out", folder.resolve("drilled"));

        assertThat(summary("drilled").at("/drill/0/cells"))
                .extracting(cell -> cell.at("/cell/0").asText() + " "
                        + (int) cell.get("level").asDouble())
                .containsExactlyInAnyOrder("cellar 20", "attic 50");
    }

    private ObjectNode summary(String run) throws IOException {
        return (ObjectNode) new ObjectMapper()
                .readTree(folder.resolve(run + "/summary.json").toFile());
    }

    /** Writes hourly rows of a steady figure, a disk that gains 1 in each, and a count that is mostly zero. */
    private Path table(int rows) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text = new StringBuilder("time,steady,disk,rare\n");
        for (int n = 0; n < rows; n++) {
            text.append("%s,%s,%s,%d\n"
                    .formatted(
                            Instant.ofEpochSecond(3600L * n),
                            100 + random.nextGaussian(),
                            200 + n + random.nextGaussian(),
                            random.nextInt(8) == 0 ? 1 : 0));
        }
        return Files.writeString(folder.resolve("host.csv"), text);
    }
}

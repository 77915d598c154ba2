package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.schemas.SlabCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelsAndSweepsTest {
    @TempDir
    Path folder;

    private Path slabs;

    @BeforeEach
    void writeSlabs() throws IOException {
        slabs = Files.write(
                folder.resolve("grid.jsonl"),
                Samples.slabs(170, 1).stream()
                        .map(slab -> new String(SlabCodec.toJson(slab), UTF_8))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "seq/150|1.000|0",
                "seq,kind,cells/150,spike,|1.000|0",
                "Time/1970-01-01 00:02:30.400|1.000|0",
                "from;to/147;150|0.250|3",
                "stream,start,end/grid,1970-01-01T00:02:29Z,1970-01-01T00:02:30Z/other,1,2|0.500|1"
            })
    void labelsBySeqTimeOrRangeAreScoredSlabBySlab(String rows, String recall, int delay) throws IOException {
        Outcome outcome = backtest("out", "--labels", write("labels.csv", rows));
        assertThat(outcome.log()).contains("recall " + recall, "Detected 1 of 1", "mean delay of " + delay + " slab");
    }

    @Test
    void anAlertFarFromEveryLabelIsAFalseIncident() throws IOException {
        assertThat(backtest("out", "--labels", write("labels.csv", "seq/100"), "--score-from", 70)
                        .log())
                .contains("Share caught 0.000; 1 false incident, or 10.000 per 1,000 slabs.");
        assertThat(backtest("out", "--labels", write("labels.csv", "seq/100/150"))
                        .log())
                .contains("Share caught 0.500; 0 false incidents");
        assertThat(folder.resolve("out/summary.json"))
                .content()
                .containsPattern("\"caught\" ?: 0.5")
                .containsPattern("\"falseIncidentsPer1000\" ?: 0.0");
    }

    @Test
    void warmingSlabsAreScoredUnlessScoringStartsLater() throws IOException {
        Path labels = write("labels.csv", "seq/3/150");
        assertThat(backtest("out", "--labels", labels).log())
                .contains("recall 0.500", "average precision 0.506", "170 scored");
        assertThat(backtest("out", "--labels", labels, "--score-from", 100).log())
                .contains("average precision 1.000", "70 scored", "Left out 1 label");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"seq/1/x|line 3", "from,to/9,2|ends before", "what/1|needs a header", "time/soon|line 2"})
    void aBadLabelIsNamedBeforeAnyWork(String rows, String cause) throws IOException {
        assertRefused(backtest("out", "--labels", write("labels.csv", rows)), cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--sweep rank=4,0|rank=0",
                "--sweep rnak=4|rank",
                "--sweep event-interval=1m|only the detector's",
                "--sweep rank=2 --sweep rank=3|twice",
                "--to-topic alerts|live service",
                "--to-topic slabwatch-streams-changelog|live service",
                "--from -3d|need --topic",
                "--topic slabs|either a FILE",
                "--score-from 3|needs --labels"
            })
    void badOptionsAreNamedBeforeAnyWork(String options, String cause) {
        assertRefused(backtest("out", (Object[]) options.split(" ")), cause);
    }

    @Test
    void theBestSettingsRepeatTheBestRunAndHoldNoSecret() throws IOException {
        Path config = write(
                "mine.yaml",
                "warm-up: 30/kafka:/  ssl.key.password: hunter2/streams:/  \"g*\":/    rank: 1/    max-outliers: 2");
        Outcome sweep = backtest(
                "sweep",
                "--config",
                config,
                "--labels",
                write("labels.csv", "seq/150"),
                "--sweep",
                "direction=down,both",
                "--sweep",
                "rank=2,3");
        assertThat(sweep.out().lines().toList())
                .hasSize(5)
                .element(1)
                .asString()
                .contains("both", "1/1");
        Path best = folder.resolve("sweep/best.yaml");
        assertThat(best)
                .content()
                .contains("direction: both", "warm-up: 30", "max-outliers: 2")
                .doesNotContain("hunter2");
        assertThat(backtest("again", "--config", best).status()).isZero();
        assertThat(folder.resolve("again/verdicts.jsonl"))
                .hasSameTextualContentAs(folder.resolve("sweep/verdicts.jsonl"));
    }

    @Test
    void withoutLabelsASweepShowsWhereRunsDisagree() {
        assertThat(backtest("out", "--sweep", "direction=down,both").out()).contains("grid #150 alerts in run 2");
        assertThat(folder.resolve("out/disagreements.jsonl")).content().contains("\"seq\":150", "\"alertingRuns\":[2]");
        assertThat(folder.resolve("out/best.yaml")).doesNotExist();
    }

    @Test
    void whatAnEarlierSweepLeftIsKeptAndNamed() {
        assertThat(backtest("out", "--sweep", "direction=down,both").log()).doesNotContain("earlier sweep");
        assertThat(backtest("out").log()).contains("disagreements.jsonl is left from an earlier sweep");
        assertThat(folder.resolve("out/disagreements.jsonl")).exists();
    }

    @Test
    void aDecompositionsSummaryIsNotOverwritten() {
        Path out = folder.resolve("out");
        assertThat(Outcome.of("decompose", slabs, "--rank", 1, "--out", out).status())
                .isZero();
        Outcome refused = backtest("out");
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.log()).contains("results of decompose", "--out");
        assertThat(out.resolve("summary.json")).content().contains("decomposeFiles");
    }

    private void assertRefused(Outcome outcome, String cause) {
        assertThat(outcome.log()).contains(cause);
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    private Path write(String name, String rows) throws IOException {
        return Files.writeString(folder.resolve(name), rows.replace('/', '\n') + "\n");
    }

    private Outcome backtest(String out, Object... options) {
        return Outcome.of(
                Stream.concat(Stream.of("backtest", slabs, "--out", folder.resolve(out)), Arrays.stream(options))
                        .toArray());
    }
}

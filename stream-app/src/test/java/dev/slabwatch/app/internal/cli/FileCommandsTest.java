package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.app.Samples;
import dev.slabwatch.schemas.SlabCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileCommandsTest {
    @TempDir
    Path folder;

    @Test
    void aBacktestJudgesTheGoodLinesAndListsTheBad() throws IOException {
        List<String> lines = new ArrayList<>();
        Samples.slabs(160, 1).forEach(slab -> lines.add(new String(SlabCodec.toJson(slab), UTF_8)));
        lines.add(10, "{\"values\": [1, 2]}");
        lines.add(20, "oops");
        Path out = folder.resolve("new/out");

        Outcome outcome = Outcome.of("backtest", Files.write(folder.resolve("calls.jsonl"), lines), "--out", out);

        assertThat(outcome.status()).isZero();
        assertThat(outcome.log())
                .contains("calls.jsonl, line 11", "calls.jsonl, line 21", "incident #" + Samples.SPIKE);
        assertThat(Files.readAllLines(out.resolve("verdicts.jsonl"))).hasSize(160);
        JsonNode summary =
                new ObjectMapper().readTree(out.resolve("summary.json").toFile());
        assertThat(summary.get("slabs").asInt()).isEqualTo(160);
        assertThat(summary.at("/streams/0/worst/0/seq").asInt()).isEqualTo(Samples.SPIKE);
        assertThat(summary.get("refusals").findValuesAsText("reason")).containsExactly("wrong-shape", "malformed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    backtest ~/none.npy --out ~/out             | no such file
                    backtest ~/empty.jsonl --out ~/out          | holds no slabs
                    backtest ~/bad.jsonl --out ~/out            | no slab could be judged
                    backtest ~ --out ~/out                      | holds no PNG or JPEG images
                    backtest ~/bad.jsonl                        | --out
                    backtest ~/bad.jsonl --out ~/out --every 5  | --every is "5"
                    backtest ~/bad.jsonl --out ~/out --set rank | NAME=VALUE
                    backtest ~/bad.jsonl --out ~/out --set rnk=2 | the nearest is "rank"
                    backtest ~/bad.jsonl --out ~/out --config ~/none.yaml | none.yaml
                    broker --kafka-port 99999                   | --kafka-port: setting "kafka-port" is "99999"
                    bakctest                                    | Did you mean
                    """)
    void badUsageOrInputExitsWithTwoAndNoStackTrace(String command, String words) throws IOException {
        Files.writeString(folder.resolve("empty.jsonl"), "\n");
        Files.writeString(folder.resolve("bad.jsonl"), "oops\n");
        Outcome outcome =
                Outcome.of((Object[]) command.replace("~", folder.toString()).split(" "));
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.log()).contains(words).doesNotContain("Exception");
        assertThat(outcome.out()).isEmpty();
    }
}

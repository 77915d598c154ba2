package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.schemas.SlabCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SteeredBacktestTest {
    private static final String AT = "\"stream\": \"c*\", \"at\": \"1970-01-01T00:02:20Z\"";

    @TempDir
    Path folder;

    @Test
    void aFileOfCommandsIsCarriedOutAtItsOwnTimes() throws IOException {
        String quiet = "{\"command\": \"quiet\", " + AT + ", \"for\": \"1m\"}\n";
        assertThat(spike("", "")).contains("\"alert\"");
        assertThat(spike(quiet, "")).contains("\"quiet\":true", "\"normal\"");
        assertThat(spike("{\"command\": \"resume\", " + AT.replace(":20Z", ":25Z") + "}\n" + quiet, ""))
                .contains("\"alert\"");
        assertThat(spike("{\"command\": \"reset\", " + AT + "}", "")).contains("\"seq\":10,", "\"warming\"");
    }

    @Test
    void aFileOfSettingsSchedulesWindowsAndGivesCellsTheirRules() throws IOException {
        assertThat(spike("", "quiet:\n- {streams: 'c*', cron: '2 0 * * *', for: 1m}"))
                .contains("\"quiet\":true");
        assertThat(spike("", "quiet:\n- {streams: other, cron: '2 0 * * *', for: 1m}"))
                .contains("\"alert\"");
        assertThat(spike("", "cells: {'*,3': {direction: down}}")).contains("\"suppressed\":true");
        assertThat(spike("", "cells: {'*,3': {direction: down}}\nstreams: {calls: {cells: {'2,*': {direction: up}}}}"))
                .contains("\"alert\"");
    }

    @Test
    void aBadCommandIsNamedByItsLineAndAnIdleOneIsNoted() throws IOException {
        assertThat(backtest("\n{\"command\": \"quiet\", " + AT + "}", "").log()).contains("line 2: quiet needs either");
        assertThat(backtest("{\"command\": \"reset\", \"cells\": \"a\", " + AT + "}", "")
                        .log())
                .contains("line 1: reset takes no \"cells\"");
        assertThat(backtest("{\"command\": \"reset\", " + AT.replace("c*", "x") + "}", "")
                        .log())
                .contains("no stream matches \"x\"");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rank: 3~quiet: [{from: 2026-12-24, to: 2026-12-27}] | 0 | is valid, with 0 sources, 0 stream patterns and 1 quiet window",
                "rank: 3~quiet:~  - {cron: '0 25 * * *', for: 1h} | 2 | line 3: \"cron\" is \"0 25 * * *\"",
                "quiet:~  - {from: soon, to: 2026-12-27} | 2 | line 2: \"from\" is \"soon\"",
                "cells:~  '*,errors':~    direction: up~    min-change: lots | 2 | line 4: setting \"min-change\"",
                "rank: 3~lower-limit: 5~upper-limit: 1 | 2 | line 3: setting \"lower-limit\" must not be above"
            })
    void checkConfigNamesTheLine(String yaml, int status, String said) throws IOException {
        Outcome outcome = Outcome.of(
                "check-config", Files.writeString(folder.resolve("slabwatch.yaml"), yaml.replace('~', '\n')));

        assertThat(outcome.out() + outcome.log()).contains(said);
        assertThat(outcome.status()).isEqualTo(status);
    }

    private String spike(String commands, String yaml) throws IOException {
        Outcome outcome = backtest(commands, yaml);
        assertThat(outcome.status()).as(outcome.log()).isZero();
        return Files.readAllLines(folder.resolve("out/verdicts.jsonl")).get(Samples.SPIKE);
    }

    private Outcome backtest(String commands, String yaml) throws IOException {
        List<String> slabs = Samples.slabs(160, 1).stream()
                .map(slab -> new String(SlabCodec.toJson(slab), UTF_8))
                .toList();
        return Outcome.of(
                "backtest",
                Files.write(folder.resolve("calls.jsonl"), slabs),
                "--out",
                folder.resolve("out"),
                "--commands",
                Files.writeString(folder.resolve("commands.jsonl"), commands),
                "--config",
                Files.writeString(folder.resolve("slabwatch.yaml"), yaml));
    }
}

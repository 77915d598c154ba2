package dev.slabwatch.benchmarks.accuracy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.internal.algebra.Mechanism;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AblationTest {
    @Test
    void everyMechanismIsOnUnlessItIsNamed() {
        assertThat(Mechanism.values()).allMatch(Mechanism::isOn);
    }

    @Test
    void aRowKeepsJavasOptionsButForAnInheritedMechanism() {
        assertThat(AblationCommand.command(
                        List.of("-Xmx1g", "-Dslabwatch.without=OTHER"), Optional.empty(), Path.of("data")))
                .contains("-Xmx1g")
                .noneMatch(word -> word.contains("slabwatch.without"));
    }

    @Test
    void aRowIsMeasuredWithItsMechanismOffAndFillsEveryColumn(@TempDir Path family)
            throws IOException, InterruptedException {
        Files.writeString(family.resolve("streams.csv"), "name,file,score_from\na,a.jsonl,10\n");
        Files.writeString(family.resolve("a.labels.csv"), "from_seq,to_seq,cells\n20,22,\n");
        Files.write(family.resolve("a.jsonl"), Collections.nCopies(30, "{\"values\": [1, 2]}"));
        Mechanism off = EnumSet.allOf(Mechanism.class).iterator().next();
        Process child = new ProcessBuilder(AblationCommand.command(List.of(), Optional.of(off), family))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String row = new String(child.getInputStream().readAllBytes(), UTF_8).strip();
        assertThat(child.waitFor()).isZero();
        assertThat(row).startsWith("| " + off.title() + " |").matches(".* \\d+ of \\d+ \\|");
        assertThat(row.split("\\|", -1))
                .hasSameSizeAs(AblationCommand.header()
                        .lines()
                        .findFirst()
                        .orElseThrow()
                        .split("\\|", -1));
    }
}

package dev.slabwatch.app.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.schemas.VerdictCodec;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTextTest {
    @Test
    void anAlertSaysWhatMovedAndWhichWay() throws IOException {
        assertThat(exampleWith("Midtown")).isEqualTo("""
                        2026-05-01T10:00:00Z  ALERT    taxi #412  score 6.3 (threshold 4.1)  weight 0.21
                            row "Midtown" is down: 12 against 906 expected
                            14 outliers, the worst: [Midtown, Harlem] 0 against 88.4""");
    }

    @Test
    void aNameCannotMoveTheCursorOrFakeALine() throws IOException {
        assertThat(exampleWith("\\u001b[2J\\n\\u202e"))
                .hasLineCount(3)
                .contains("row \"\\u001b[2J\\u000a\\u202e\" is down");
    }

    @ParameterizedTest
    @CsvSource({"1234.56, 0, 1235", "0.012345, 0, 0.0123", "1e30, 0, 1.00e+30", "1000000000.25, 1e9, 1000000000.3"})
    void aValueHasEnoughDigitsToDifferFromWhatWasExpected(double value, double expected, String text) {
        assertThat(Terminal.numberBeside(value, expected)).isEqualTo(text);
    }

    private static String exampleWith(String name) throws IOException {
        String json = Files.readString(Path.of("../schemas/examples/verdicts/alert.json"));
        return VerdictText.of(VerdictCodec.decode(json.replace("Midtown", name).getBytes(StandardCharsets.UTF_8)));
    }
}

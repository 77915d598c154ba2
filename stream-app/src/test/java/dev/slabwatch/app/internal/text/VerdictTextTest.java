package dev.slabwatch.app.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Numerals;
import dev.slabwatch.model.data.Runs;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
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
    void aWholeSlabOfNamedCellsIsDescribedByItsWorstCell() {
        Finding.Reason slab = new Finding.Reason(
                Finding.Kind.SLAB,
                OptionalInt.empty(),
                List.of(),
                Optional.empty(),
                Finding.Direction.DOWN,
                8e8,
                9e8,
                5,
                Optional.empty());
        Function<List<String>, List<String>> words = names -> VerdictText.reasons(new Finding(
                0.1,
                5,
                4,
                List.of(slab),
                List.of(new Finding.Outlier(List.of(0), names, 3, 700, -9)),
                Runs.ofCells(0)));
        assertThat(words.apply(List.of("requests")))
                .containsExactly(
                        "the whole slab is off its pattern, and at its worst [requests] is 3 against 700 expected");
        assertThat(words.apply(List.of())).singleElement().asString().contains("its total is down");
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
        assertThat(Numerals.beside(value, expected)).isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "CELL|MISSING|0|cell \"db\" is missing: it always had a value, of about 40",
                "CELL|STUCK|41|cell \"db\" is stuck: it always varied, and now stays at 41",
                "CELL|DRIFTING|47|cell \"db\" is drifting up: 47 against 40 expected",
                "SLAB|STUCK|41|the whole slab is stuck: the stream always varied, and now repeats itself exactly"
            })
    void aReasonSaysHowItsPlaceIsOff(Finding.Kind kind, Finding.How how, double value, String words) {
        Finding.Reason reason = new Finding.Reason(
                kind,
                OptionalInt.empty(),
                List.of(2),
                Optional.of("db"),
                Finding.Direction.UP,
                value,
                40,
                5,
                Optional.of(how));
        assertThat(VerdictText.reason(reason)).isEqualTo(words);
    }

    @Test
    void notesFollowTheHeadlineInWords() {
        Verdict verdict = new Verdict(
                3,
                0,
                Optional.empty(),
                Verdict.Status.NORMAL,
                Shape.of(2),
                Optional.empty(),
                OptionalLong.empty(),
                Set.of(Verdict.Note.QUIET, Verdict.Note.LATE));

        assertThat(VerdictText.of(new VerdictRecord("shop", verdict, Optional.empty())))
                .endsWith("shop #3  [late, so not learned]  [a quiet window held the alert back]");
    }

    private static String exampleWith(String name) throws IOException {
        String json = Files.readString(Path.of("../schemas/examples/verdicts/alert.json"));
        return VerdictText.of(VerdictCodec.decode(json.replace("Midtown", name).getBytes(StandardCharsets.UTF_8)));
    }
}

package dev.slabwatch.app.internal.input.files.spelling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.model.data.RefusedSlabException;
import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpellingTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-01-31T14:30:00Z",
                "2026-01-31 14:30",
                "2026/1/31 2:30 PM",
                "31.01.2026 14:30:00,000",
                "1/31/26 2:30:00 pm",
                "2026-01-31T20:00+05:30",
                "2026-01-31 09:30:00 -0500",
                "2026-01-31 14:30:00+00",
                "2026-01-31 14:30:00 UTC",
                "31-JAN-26 14:30",
                "January 31st, 2026 at 2:30 pm",
                "Sat, 31 Jan 2026 14:30:00 GMT",
                "31/Jan/2026:15:30:00 +0100",
                "20260131T143000Z",
                "20260131143000",
                "1769869800",
                "1769869800.0",
                "1769869800000",
                "1769869800000000000"
            })
    void theUsualSpellingsOfATimeAgree(String cell) {
        assertThat(Instant.ofEpochMilli(time(cell))).isEqualTo("2026-01-31T14:30:00Z");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"2026-02-30", "31/13/2026", "2026-01-31 25:00", "2026-01-31 14:30 CST", "14:30", "Total", ""})
    void whatIsNotATimeIsRefused(String cell) {
        assertThatThrownBy(() -> time(cell)).isInstanceOf(RefusedSlabException.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"-1234.5", "-1,234.5", "−1 234.5", "-1'234.50", "(1234.5)", "1234.5-", "-1.2345E+3", "-１２３４.５"})
    void theUsualSpellingsOfANumberAgree(String cell) {
        assertThat(Decimal.POINT.parse(cell)).isEqualTo(-1234.5);
        assertThat(Decimal.COMMA.parse(cell.replace(',', '_').replace('.', ',').replace('_', '.')))
                .isEqualTo(-1234.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,5", "0,123", "1d", "0x10", "10²", "1-2", "1e999", "Infinity", "#DIV/0!", "5%"})
    void whatIsNotAFiniteNumberIsRefused(String cell) {
        assertThatThrownBy(() -> Decimal.POINT.parse(cell)).isInstanceOf(RefusedSlabException.class);
    }

    private static long time(String cell) {
        TimeEvidence evidence = new TimeEvidence();
        evidence.see(cell, () -> "here");
        return evidence.settle(Spelling.UNSTATED, ZoneOffset.UTC, new Notes(note -> {}))
                .parse(cell);
    }
}

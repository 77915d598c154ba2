package dev.slabwatch.app.internal.service.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Runs;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlameTest {
    private static final long DAY = 86_400_000;

    private final Blame blame = new Blame(60_000);

    @Test
    void aPlaceShowsForTheWindowAfterItsAlert() {
        blame.add(inRow("checkout"), 0);
        assertThat(blame.recent(60_000)).isEqualTo(Map.of(new Blame.Place("row", "checkout"), 9.0));
        assertThat(blame.recent(60_001)).isEmpty();
    }

    @Test
    void labelValuesAreFewAndShortAndAreFreedAfterADay() {
        IntStream.range(0, 500).forEach(n -> blame.add(inRow(n + "x".repeat(900)), n));
        assertThat(blame.recent(500).keySet())
                .hasSize(21)
                .contains(new Blame.Place("other", ""))
                .allMatch(place -> place.name().length() <= 100);

        blame.add(inRow("new"), 2 * DAY);
        assertThat(blame.recent(2 * DAY)).containsOnlyKeys(new Blame.Place("row", "new"));
    }

    private static Finding inRow(String name) {
        Finding.Reason reason = new Finding.Reason(
                Finding.Kind.ROW, OptionalInt.of(0), List.of(), Optional.of(name), Finding.Direction.UP, 2, 1, 9);
        return new Finding(0.1, 9, 4, List.of(reason), List.of(), Runs.ofCells(new long[0]));
    }
}

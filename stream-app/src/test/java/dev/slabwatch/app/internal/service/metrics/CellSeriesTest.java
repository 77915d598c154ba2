package dev.slabwatch.app.internal.service.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Verdict;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.junit.jupiter.api.Test;

class CellSeriesTest {
    private final Metrics metrics = new Metrics(Samples.config("metrics-max-cells=2"), () -> Instant.EPOCH);

    @Test
    void aCellHasFourGaugesLabelledWithItsNamesWhateverItsAxesAreCalled() {
        watch(0, "s", Legend.ofAxes(List.of("job", "5xx rate (%)")), List.of(cell(9, "a\"b", "c")));

        String labels = "{axis_job=\"a\\\"b\",cell=\"a\\\"b,c\",stream=\"s\",xx_rate_=\"c\"} ";
        assertThat(gauges())
                .containsExactlyInAnyOrder(
                        "slabwatch_cell_value" + labels + "9.0",
                        "slabwatch_cell_expected" + labels + "5.0",
                        "slabwatch_cell_lower" + labels + "3.0",
                        "slabwatch_cell_upper" + labels + "7.0");
    }

    @Test
    void aMissingCellKeepsItsBand() {
        watch(0, "s", Legend.NONE, List.of(cell(Double.NaN, "a")));

        assertThat(gauges()).hasSize(3).contains("slabwatch_cell_lower{cell=\"a\",row=\"a\",stream=\"s\"} 3.0");
    }

    @Test
    void cellsOverTheCapWaitUntilAPartitionLeaves() {
        watch(0, "first", Legend.NONE, List.of(cell(1, "a"), cell(1, "b"), cell(1, "c")));
        watch(1, "second", Legend.NONE, List.of(cell(1, "a")));
        assertThat(gauges()).hasSize(8).allMatch(line -> line.contains("first"));

        metrics.closed(0);
        watch(1, "second", Legend.NONE, List.of(cell(1, "a")));
        assertThat(gauges()).hasSize(4).allMatch(line -> line.contains("second"));
    }

    private static Expectations.Watched cell(double value, String... names) {
        return new Expectations.Watched(
                List.of(0, 0).subList(0, names.length), List.of(names), new Expectations.Reading(value, 5, 3, 7));
    }

    private List<String> gauges() {
        return metrics.scrape()
                .lines()
                .filter(line -> line.startsWith("slabwatch_cell_"))
                .toList();
    }

    private void watch(int partition, String stream, Legend legend, List<Expectations.Watched> cells) {
        Expectations expectations = new Expectations() {
            @Override
            public Optional<Cell> blamed() {
                return Optional.empty();
            }

            @Override
            public List<Watched> watched() {
                return cells;
            }

            @Override
            public long bytes() {
                return 0;
            }
        };
        Verdict verdict = new Verdict(
                0,
                0,
                Optional.empty(),
                Verdict.Status.NORMAL,
                Shape.of(1),
                Optional.empty(),
                OptionalLong.empty(),
                Set.of());
        metrics.examined(
                partition,
                stream,
                new Judgement(
                        verdict,
                        legend,
                        false,
                        List.of(),
                        new Judgement.Standing(OptionalLong.empty(), false),
                        List.of(),
                        Optional.empty(),
                        Optional.of(expectations)));
    }
}

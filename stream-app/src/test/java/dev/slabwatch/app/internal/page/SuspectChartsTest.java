package dev.slabwatch.app.internal.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slabwatch.app.Samples;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.Incidents;
import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.schemas.IncidentRecord;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SuspectChartsTest {
    private SuspectCharts charts = new SuspectCharts();
    private final Detector detector = new Detector(DetectorSettings.defaults().with("adapt-after", "never"));
    private Optional<Incident> open = Optional.empty();
    private Optional<String> json = Optional.empty();

    @Test
    void aSuspectIsShownFromBeforeItsIncidentUntilThatEndsWithinItsBandButForTheSpike() {
        List<Slab> slabs = Samples.slabs(200, 1);
        judge(slabs);

        assertThat(seqs("[2, 3]"))
                .isEqualTo(IntStream.rangeClosed(Samples.SPIKE - 79, Samples.SPIKE + 21)
                        .boxed()
                        .toList());
        assertThat(points("[2, 3]")).allSatisfy(point -> {
            double actual = point.path(2).asDouble();
            assertThat(actual).isCloseTo(slabs.get(point.path(0).asInt()).toArray()[13], within(0.1));
            assertThat(actual > point.path(4).asDouble()
                            && actual < point.path(5).asDouble())
                    .isEqualTo(point.path(0).asInt() != Samples.SPIKE);
            // The noise has a standard deviation of 1, while the cell itself swings by 46.
            assertThat(point.path(5).asDouble() - point.path(4).asDouble()).isBetween(6.0, 20.0);
        });
    }

    @Test
    void aLongIncidentIsThinnedAndAPlaceThatJoinsItLateIsShownFromBeforeItsStart() {
        judge(withFaults(1500));

        for (String cell : List.of("[0, 0]", "[5, 4]")) {
            assertThat(seqs(cell))
                    .hasSizeLessThanOrEqualTo(80 + CellHistory.MOST_POINTS)
                    .isSorted();
            assertThat(seqs(cell).get(0)).isLessThan(300);
            assertThat(seqs(cell)).anyMatch(seq -> seq > 600 && seq < 700).anyMatch(seq -> seq > 1490);
        }
    }

    @Test
    void anotherInstanceGoesOnWithTheStoredCharts() {
        List<Slab> slabs = withFaults(340);
        judge(slabs.subList(0, 320));
        charts = new SuspectCharts();
        judge(slabs.subList(320, 340));

        assertThat(seqs("[0, 0]"))
                .isEqualTo(IntStream.range(300 - 79, 340).boxed().toList());
    }

    @Test
    void manyLargeStreamsShareOneBudget() {
        RecentSlabs recent = new RecentSlabs();
        Expectations large = new Expectations() {
            @Override
            public Optional<Cell> blamed() {
                return Optional.empty();
            }

            @Override
            public long bytes() {
                return 100_000;
            }
        };
        for (int seq = 0; seq < 100; seq++) {
            for (int stream = 0; stream < 50; stream++) {
                recent.add("s" + stream, new RecentSlabs.Recent(seq, seq, false, large), seq > 50);
            }
        }
        assertThat(IntStream.range(0, 50))
                .allSatisfy(stream -> assertThat(recent.of("s" + stream)).hasSizeBetween(1, (24 << 20) / 50 / 100_000));
    }

    /** The first cell is far too high from slab 300 on, and the last from slab 1,200 on. */
    private static List<Slab> withFaults(int count) {
        return Samples.slabs(count, 1).stream()
                .map(slab -> {
                    long time = slab.time().orElseThrow();
                    double[] values = slab.toArray();
                    values[0] += time >= 300_000 ? 500 : 0;
                    values[29] += time >= 1_200_000 ? 900 : 0;
                    return Slab.dense(slab.shape(), values).withTime(time);
                })
                .toList();
    }

    private void judge(List<Slab> slabs) {
        for (Slab slab : slabs) {
            Judgement judgement = detector.examine(slab, 0);
            charts.add("grid", judgement);
            for (Incident incident : Incidents.after(open, judgement)) {
                IncidentRecord record = new IncidentRecord("grid", incident);
                charts.follow(0, record, () -> json.filter(stored -> incident.alerts() > 1));
                json = charts.json(record);
                open = Optional.of(incident).filter(Incident::isOpen);
                if (open.isEmpty()) {
                    charts.drop("grid");
                }
            }
        }
    }

    private JsonNode points(String cell) {
        return Made.parse(json.orElseThrow()).path(cell).path("points");
    }

    private List<Integer> seqs(String cell) {
        return points(cell).valueStream().map(point -> point.path(0).asInt()).toList();
    }
}

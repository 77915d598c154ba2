package dev.slabwatch.app.internal.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.app.Samples;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CellHistoryTest {
    private final LiveView view = new LiveView("slabs", () -> 0);

    @Test
    void anIncidentShowsItsGuiltyCellFromBeforeItUntilItEndsWithinItsBandButForTheSpike() throws IOException {
        List<Slab> slabs = Samples.slabs(200, 1);
        judge(slabs);

        JsonNode history = new ObjectMapper()
                .readTree(view.document("cell/0/" + Samples.SPIKE).orElseThrow());

        assertThat(history.path("name").asText()).isEqualTo("[2, 3]");
        assertThat(history.path("points"))
                .extracting(point -> point.path(0).asInt())
                .isEqualTo(IntStream.rangeClosed(Samples.SPIKE - 79, Samples.SPIKE + 21)
                        .boxed()
                        .toList());
        assertThat(history.path("points")).allSatisfy(point -> {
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
        List<Collection<RecentSlabs.Recent>> kept = new ArrayList<>();
        for (int seq = 0; seq < 100; seq++) {
            kept.clear();
            for (int stream = 0; stream < 50; stream++) {
                kept.add(recent.add(stream, new RecentSlabs.Recent(seq, seq, false, large)));
            }
        }
        assertThat(kept).allSatisfy(slabs -> assertThat(slabs).hasSizeBetween(1, (24 << 20) / 50 / 100_000));
    }

    private void judge(List<Slab> slabs) {
        view.opened(0);
        Detector detector = new Detector(DetectorSettings.defaults());
        for (Slab slab : slabs) {
            List<Expectations> expected = new ArrayList<>();
            VerdictRecord record = new VerdictRecord(
                    "grid", detector.judge(slab, 0, comparison -> {}, expected::add), Optional.empty());
            view.judged(0, record, Optional.empty());
            expected.forEach(expectations -> view.expected(0, record, expectations));
        }
    }
}

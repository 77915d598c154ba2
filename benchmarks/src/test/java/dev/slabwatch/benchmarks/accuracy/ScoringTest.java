package dev.slabwatch.benchmarks.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScoringTest {
    /** Slab 0 is not scored. Slabs 2 and 4 are incidents, and only 2 lists its cells. */
    private final PlantedLabels labels = new PlantedLabels(Map.of(2, bits(7, 8), 4, bits()), 1, 6);

    @Test
    void averagePrecisionIsTheMeanPrecisionAtEachIncident() {
        assertThat(labels.averagePrecision(new double[] {99, 5, 9, 1, 3, 0})).isEqualTo((1 + 2.0 / 3) / 2);
    }

    @Test
    void tiesRankIncidentsLast() {
        assertThat(labels.averagePrecision(new double[6])).isEqualTo((1.0 / 4 + 2.0 / 5) / 2);
    }

    @Test
    void alertsBeforeTheFirstScoredSlabDoNotCount() {
        assertThat(labels.recall(bits(0, 1, 2))).isEqualTo(0.5);
        assertThat(labels.otherAlertRate(bits(0, 1, 2))).isEqualTo(1.0 / 3);
    }

    @Test
    void aPeersThresholdSpendsItsAllowanceOfOtherAlertsAndNoMore() {
        double[] scores = {99, 5, 9, 1, 3, 0};
        assertThat(labels.bestAlerts(scores, 0.3)).isEqualTo(bits(2));
        assertThat(labels.bestAlerts(scores, 0.4)).isEqualTo(bits(1, 2, 4));
    }

    @Test
    void cellsCountOnlyInIncidentsThatListTheirs() {
        assertThat(labels.cellF1(List.of(bits(1), bits(1), bits(8, 9, 10), bits(), bits(3), bits())))
                .isEqualTo(0.4);
    }

    @Test
    void anyChannelFlagsAPixelAndUnjudgedPixelsDoNotCount() {
        Slab truth = Slab.dense(Shape.of(1, 5), new double[] {255, 255, 50, 170, 0});
        Overlap overlap = new Overlap();
        VideoTrial.compare(bits(1, 2, 6, 9), 3, truth, overlap);
        assertThat(overlap.f1()).isEqualTo(0.5);
    }

    @Test
    void labelsAreReadFromCsvAndMustLieInTheData(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), "seq,kind,cells\r\n2,spike,7 8\r\n4,surge,\r\n");
        assertThat(PlantedLabels.read(file, 1, 6)).isEqualTo(labels);
        assertThatThrownBy(() -> PlantedLabels.read(file, 1, 4)).hasMessageContaining("outside the 4");
    }

    @ParameterizedTest
    @CsvSource({"0.002,0.02,true", "0.0041,0.02,false", "0.002,0.041,false", "0,0,false", "0.003,0.006,false"})
    void cleanStreamsMustStayUnderTwiceTheRateAndFollowIt(double atLow, double atHigh, boolean met) {
        assertThat(CleanTrial.rows("clean", atLow, atHigh).stream().allMatch(AccuracyRow::isMet))
                .isEqualTo(met);
    }

    private static BitSet bits(int... set) {
        BitSet bits = new BitSet();
        Arrays.stream(set).forEach(bits::set);
        return bits;
    }

    @Test
    void aLaterStartScoresTheSameSlabs() {
        List<Slab> slabs = IntStream.range(0, 30)
                .mapToObj(t -> Slab.dense(Shape.of(1), new double[] {t}))
                .toList();
        RealStream later = new RealStream(
                        slabs,
                        List.of(
                                new RealStream.Incident(1, 2, new BitSet()),
                                new RealStream.Incident(20, 22, new BitSet())),
                        10)
                .without(9);
        assertThat(later.slabs().get(later.first())).isSameAs(slabs.get(10));
        assertThat(later.incidents()).containsExactly(new RealStream.Incident(11, 13, new BitSet()));
        assertThatThrownBy(() -> later.without(2)).hasMessageContaining("scored from slab 1");
    }
}

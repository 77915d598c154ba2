package dev.slabwatch.benchmarks.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.benchmarks.accuracy.FamilyTrial.Outcome;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FamilyTableTest {
    private static final Figures PERFECT = new Figures(Map.of(
            Measure.AVERAGE_PRECISION, 1.0,
            Measure.CAUGHT, 1.0,
            Measure.FALSE_INCIDENTS, 0.0,
            Measure.FALSE_INCIDENTS_AT_RARER_RATE, 0.0,
            Measure.OTHER_ALERTS, 0.0,
            Measure.CAUGHT_AT_EQUAL_NOISE, 1.0));

    private static final Figures POOR = PERFECT.with(Measure.AVERAGE_PRECISION, 0.2);

    @Test
    void aDenseFamilyIsHeldOnlyThroughTheMean() {
        assertThat(missed(dense("a", POOR), dense("b", PERFECT))).isEmpty();
        assertThat(missed(dense("a", POOR), dense("b", POOR)))
                .containsExactly("mean of 2 dense families: Average precision");
    }

    @Test
    void aFamilyThatIsMeasuredAloneIsNotHeld() {
        assertThat(missed(dense("servers", POOR.with(Measure.GUILTY_CELL_FIRST, 0))))
                .isEmpty();
        assertThat(missed(graphs(POOR))).isEmpty();
    }

    @Test
    void graphsHaveTheirOwnBoundsAndStayOutOfTheMean() {
        assertThat(missed(dense("a", PERFECT), dense("b", PERFECT), graphs(POOR)))
                .containsExactly("network: Average precision");
        assertThat(lines(dense("a", PERFECT), dense("b", PERFECT), graphs(POOR)))
                .anyMatch(line -> line.matches("\\| mean of 2 dense families \\| Average precision .* 1.000 \\|"));
    }

    @Test
    void theRarerRateMustHalveTheMeanOfFalseIncidents() {
        Figures noisy = PERFECT.with(Measure.FALSE_INCIDENTS, 1);
        Outcome unmoved = dense("a", noisy.with(Measure.FALSE_INCIDENTS_AT_RARER_RATE, 1));
        assertThat(missed(unmoved, dense("b", noisy))).isEmpty();
        assertThat(missed(unmoved, dense("b", PERFECT)))
                .containsExactly("mean of 2 dense families: The same at rate 0.0002");
    }

    @Test
    void theGuiltyCellIsHeldOnlyOnItsOwnFamilies() {
        Figures right = PERFECT.with(Measure.GUILTY_CELL_FIRST, 1);
        Figures wrong = PERFECT.with(Measure.GUILTY_CELL_FIRST, 0);
        assertThat(missed(dense("servers", right), dense("shop", wrong))).isEmpty();
        assertThat(missed(dense("machines", wrong), dense("servers", right), dense("shop", right)))
                .containsExactly("mean of machines and servers: A guilty cell is listed first");
    }

    @Test
    void theSpreadOfAMeanIsThatOfEachStartsMean() {
        assertThat(lines(dense("a", POOR, PERFECT), dense("b", PERFECT, PERFECT)))
                .anyMatch(line -> line.startsWith("| mean of 2") && line.endsWith("| 0.800 (0.600 to 1.000) |"));
    }

    @Test
    void graphsAreToldByTheirSlabs() {
        assertThat(family("network", Slab.dense(Shape.of(1), new double[] {1})).isSparse())
                .isFalse();
        assertThat(family("calls", Slab.sparse(Shape.of(9, 9), new long[] {4}, new double[] {1}))
                        .isSparse())
                .isTrue();
    }

    private static FamilyTrial family(String name, Slab slab) {
        return new FamilyTrial(name, List.of(new RealStream(List.of(slab), List.of(), 0)));
    }

    private static Outcome dense(String name, Figures... starts) {
        return new Outcome(name, false, 100_000, List.of(starts), List.of());
    }

    private static Outcome graphs(Figures figures) {
        return new Outcome("network", true, 1000, List.of(figures), List.of());
    }

    private static Stream<String> lines(Outcome... families) {
        return FamilyTable.rows(List.of(families)).stream().map(row -> row.markdown(0));
    }

    private static Stream<String> missed(Outcome... families) {
        return FamilyTable.rows(List.of(families)).stream()
                .filter(row -> !row.isMet())
                .map(row -> row.data() + ": " + row.measure());
    }
}

package dev.slabwatch.benchmarks.accuracy;

import static dev.slabwatch.benchmarks.accuracy.Drill.Size.CLEAR;
import static dev.slabwatch.benchmarks.accuracy.Drill.Size.GROSS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DrillTest {
    /** Cell 0 goes round from 100 to 102, cell 1 from 0 to 2, and cell 2 is always 0. */
    private final List<Slab> slabs = IntStream.range(0, 4000)
            .mapToObj(t -> Slab.dense(Shape.of(3), new double[] {100 + t % 3, t % 3, 0})
                    .withTime(t))
            .toList();

    @Test
    void aFaultIsSizedByItsCellsHistory() {
        assertThat(Drill.possible(GROSS, slabs, 2000, 0))
                .containsExactly(new Drill(GROSS, 2000, 0, 1, 4), new Drill(GROSS, 2000, 0, 0.1, 0));
        assertThat(Drill.possible(CLEAR, slabs, 2000, 0))
                .containsExactly(new Drill(CLEAR, 2000, 0, 1, 8), new Drill(CLEAR, 2000, 0, 1, -8));
    }

    @Test
    void aCellNearZeroOnlyRisesAndOneThatIsAlwaysZeroGetsNoFault() {
        for (Drill.Size size : Drill.Size.values()) {
            assertThat(Drill.possible(size, slabs, 2000, 1)).singleElement().matches(drill -> drill.shift() > 0);
            assertThat(Drill.possible(size, slabs, 2000, 2)).isEmpty();
        }
    }

    @Test
    void plantingChangesOneCellOfFortySlabs() {
        List<Slab> planted = new ArrayList<>(slabs);
        new Drill(CLEAR, 300, 0, 1, -8).plantIn(planted);
        assertThat(IntStream.range(0, slabs.size()).filter(t -> !planted.get(t).equals(slabs.get(t))))
                .hasSize(40)
                .startsWith(300);
        assertThat(planted.get(301).toArray()).containsExactly(93, 1, 0);
        assertThat(planted.get(301).time()).hasValue(301);
        assertThat(slabs.get(301).toArray()).containsExactly(101, 1, 0);
    }

    @Test
    void aLongStreamGetsTwoFaultsOfEachSizeThatFollowFromTheSeed() {
        List<Drill> drills = DrillTrial.choose(slabs, new BitSet(), new Random(1));
        assertThat(drills).extracting(Drill::size).containsExactlyInAnyOrder(GROSS, GROSS, CLEAR, CLEAR);
        assertThat(DrillTrial.choose(slabs, new BitSet(), new Random(1))).isEqualTo(drills);
        assertThat(DrillTrial.choose(slabs.subList(0, 2999), new BitSet(), new Random(1)))
                .isEmpty();
    }

    @Test
    void faultsKeepClearOfLabelledSlabs() {
        BitSet labelled = new BitSet();
        labelled.set(0, 3400);
        assertThat(DrillTrial.choose(slabs, labelled, new Random(1)))
                .singleElement()
                .matches(drill -> drill.at() >= 3460);
    }

    @ParameterizedTest
    @CsvSource({
        "1,102,140,true,true",
        "1,103,140,false,false",
        "2,100,140,false,false",
        "1,100,137,true,true",
        "1,100,136,true,false"
    })
    void aFaultIsFoundIfItsCellIsSoonListedAndHeldIfItGoesOnAlerting(
            int listed, int from, int to, boolean found, boolean held) {
        assertThat(new Drill(GROSS, 100, 1, 1, 9).result(MadeVerdicts.alerting(listed, t -> t >= from && t < to)))
                .isEqualTo(new Drill.Result(GROSS, found, held));
    }
}

package dev.slabwatch.model.internal.memory;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class LessonTest {
    private final float[] measures = {1, 2};

    @Test
    void anOrdinarySlabIsLearnedInFull() {
        assertThat(MadeMemory.ORDINARY.learned(measures)).containsExactly(1, 2);
        assertThat(MadeMemory.ORDINARY.shown(measures)).containsExactly(1, 2);
    }

    @Test
    void aSeriesAtFaultStandsStillAtOnceAndTheMeasuresAreLeftAsTheyAre() {
        assertThat(MadeMemory.faultIn(1, 1).learned(measures)).containsExactly(1, NaN);
        assertThat(measures).containsExactly(1, 2);
    }

    @Test
    void theEnvelopesSeeOnlyTheFirstSlabsOfAFault() {
        assertThat(MadeMemory.faultIn(1, MemoryTuning.LASTING_SLABS).shown(measures))
                .containsExactly(1, 2);
        assertThat(MadeMemory.faultIn(1, MemoryTuning.LASTING_SLABS + 1).shown(measures))
                .containsExactly(1, NaN);
    }

    @Test
    void theFirstOddSlabMovesNoMeanButIsShownToTheEnvelopes() {
        Lesson blip = new Lesson(List.of(), 1);

        assertThat(blip.learned(measures)).containsExactly(NaN, NaN);
        assertThat(blip.shown(measures)).containsExactly(1, 2);
    }

    @Test
    void aLongRunOfOddSlabsIsFollowedAndShownButClosesNoBlock() {
        Lesson lasting = new Lesson(List.of(), 30);

        assertThat(lasting.learned(measures)).containsExactly(1, 2);
        assertThat(lasting.shown(measures)).containsExactly(1, 2);
        assertThat(lasting.repeated()).isTrue();
    }
}

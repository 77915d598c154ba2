package dev.slabwatch.benchmarks.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.benchmarks.accuracy.EqualNoise.Scored;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class EqualNoiseTest {
    private final Scored stream = new Scored(new double[1000], new BitSet());

    @Test
    void alertsWithinTenSlabsOfEachOtherAreOnePage() {
        stream.ratios()[100] = stream.ratios()[110] = stream.ratios()[121] = 2;
        assertThat(stream.falsePages(1)).isEqualTo(2);
        assertThat(stream.falsePages(2)).isZero();
    }

    @Test
    void aLongFalseIncidentPagesAgain() {
        Arrays.fill(stream.ratios(), 100, 148, 2);
        assertThat(stream.falsePages(1)).isEqualTo(1);
        stream.ratios()[148] = 2;
        assertThat(stream.falsePages(1)).isEqualTo(2);
    }

    @Test
    void alertsWithinTenSlabsOfALabelAreNotFalse() {
        stream.labelled().set(100);
        Arrays.fill(stream.ratios(), 90, 111, 2);
        assertThat(stream.falsePages(1)).isZero();
        stream.ratios()[89] = stream.ratios()[111] = 2;
        assertThat(stream.falsePages(1)).isEqualTo(2);
    }

    @Test
    void eachAllowanceCatchesTheIncidentsThatOutrankItsFalsePages() {
        incident(100, 9);
        stream.ratios()[200] = 8;
        incident(300, 7);
        stream.ratios()[400] = stream.ratios()[500] = 6;
        incident(600, 5);
        // Half a page buys one incident of the three. One page buys two, and two pages buy no more.
        assertThat(EqualNoise.caught(List.of(stream))).isCloseTo((1 + 2 + 2) / 9.0, within(1e-12));
    }

    @Test
    void oneFactorServesTheWholeFamily() {
        incident(100, 3);
        Scored noisy = new Scored(new double[1000], new BitSet());
        noisy.ratios()[100] = noisy.ratios()[200] = noisy.ratios()[300] = 4;
        assertThat(EqualNoise.caught(List.of(stream))).isEqualTo(1);
        assertThat(EqualNoise.caught(List.of(stream, noisy))).isCloseTo(1 / 3.0, within(1e-12));
    }

    @Test
    void aFamilyWithoutIncidentsHasNoFigure() {
        assertThat(EqualNoise.caught(List.of(stream))).isNaN();
    }

    private void incident(int slab, double ratio) {
        stream.labelled().set(slab);
        stream.ratios()[slab] = ratio;
    }
}

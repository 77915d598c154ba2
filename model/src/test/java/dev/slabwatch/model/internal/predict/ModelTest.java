package dev.slabwatch.model.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.internal.decide.AlertRules;
import dev.slabwatch.model.internal.decide.Decider;
import dev.slabwatch.model.internal.learn.WarmStream;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ModelTest {
    private final WarmStream stream = new WarmStream(2, 3);

    @Test
    void aWildCellGetsALargeZAndPullsNoOtherCellsWithIt() {
        float[] z = stream.predict(100, 130, 100, 100, 100, 100).residuals().z();

        assertThat(z[1]).isBetween(20f, 45f);
        IntStream.of(0, 2, 3, 4, 5).forEach(k -> assertThat(z[k]).isCloseTo(0, within(2f)));
    }

    @Test
    void aCycleIsNoDeviation() {
        WarmStream cyclic = new WarmStream("4", 2, 3);
        Decider decider = new Decider(AlertRules.of(DetectorSettings.defaults()), cyclic.axes());
        for (int t = 0; t < 900; t++) {
            double[] values = cyclic.ordinary();
            values[0] += (3 - t % 4) * 2;
            Decider.Shown slab = cyclic.show(values);
            cyclic.learn(slab, decider.verbs(slab.seen(), 0, () -> 0));
        }
        Observation atThePeak = cyclic.predict(106, 100, 100, 100, 100, 100).observation();

        assertThat(cyclic.cells().deviations(atThePeak, cyclic.window())[0]).isCloseTo(0, within(1.5f));
    }

    @Test
    void aMissingCellHasNoZAndTheOthersStillHave() {
        float[] z =
                stream.predict(Double.NaN, 100, 100, 100, 100, 90).residuals().z();

        assertThat(z[0]).isNaN();
        assertThat(z[5]).isBetween(-15f, -6f);
    }
}

package dev.slabwatch.model.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.internal.kernels.Rows;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** One cell never reaches a vector, so a row of cells must learn to the same bits as each of them does alone. */
class RunningMeansTest {
    private static final int CELLS = 35;

    @Test
    void aRowOfCellsLearnsAsEachCellDoesAlone() {
        SplittableRandom random = new SplittableRandom(1);
        float[][] errors = new float[400][CELLS];
        for (float[] slab : errors) {
            for (int k = 0; k < CELLS; k++) {
                slab[k] = random.nextInt(10) == 0 ? Float.NaN : (float) Math.tan(random.nextDouble(-1.5, 1.55));
            }
        }

        Ledger.State whole = learn(errors, 0, CELLS);

        for (int k = 0; k < CELLS; k++) {
            int cell = k;
            learn(errors, k, k + 1)
                    .rows()
                    .forEach((name, alone) -> assertThat(whole.rows().get(name).array()[cell])
                            .as("%s of cell %d", name, cell)
                            .isEqualTo(alone.array()[0]));
        }
        assertThat(whole.rows().get("slope").array()).doesNotContain(0f);
    }

    private static Ledger.State learn(float[][] errors, int from, int to) {
        Ledger ledger = new Ledger(to - from);
        Forecast forecast = new Forecast(ledger);
        NoiseLaw law = new NoiseLaw(ledger);
        float[] sigma = Rows.filled(to - from, 0.7f);
        forecast.start(sigma);
        for (int t = 0; t < errors.length; t++) {
            float[] slab = Arrays.copyOfRange(errors[t], from, to);
            law.learn(forecast.level(), slab, sigma);
            forecast.learn(slab, forecast.noise().clone(), sigma, Rows.filled(slab.length, t % 5), t % 7 > 0);
        }
        return ledger.state();
    }
}

package dev.slabwatch.model.internal.memory;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class NoiseLawTest {
    private static final float[] SIGMA = {2};

    private final NoiseLaw law = new NoiseLaw(new Ledger(1));

    @Test
    void aCellWithNoPastHasItsMeanNoiseAtEveryLevel() {
        assertThat(factor(500)).isEqualTo(1);
    }

    @Test
    void noiseThatGrowsWithTheLevelIsFoundAsAMultipleOfItsMean() {
        alternate(1000, 1, 3);

        assertThat(factor(-1000)).isCloseTo(0.5f, within(0.02f));
        assertThat(factor(0)).isCloseTo(1, within(0.02f));
        assertThat(factor(1000)).isCloseTo(1.5f, within(0.02f));
    }

    @Test
    void noiseThatIsTheSameAtEveryLevelGivesNoFactor() {
        alternate(1000, 2, -2);

        assertThat(factor(1000)).isCloseTo(1, within(0.01f));
    }

    @Test
    void aLevelThatVariesByLessThanTheNoiseSaysNextToNothing() {
        alternate(0.2f, 1, 3);

        assertThat(factor(0.2f)).isCloseTo(1, within(0.05f));
    }

    @Test
    void theFactorStaysPositiveAndBoundedFarOutsideTheLevelsThatWereSeen() {
        alternate(1000, 1, 3);

        assertThat(factor(-1e6f)).isBetween(0.01f, 0.5f);
        assertThat(factor(1e6f)).isBetween(1.5f, 100f);
    }

    @Test
    void theLawStaysWhereItWasWhenARefitMovesTheCentre() {
        alternate(1000, 1, 3);
        law.follow(new float[] {1000}, SIGMA);

        assertThat(factor(0)).isCloseTo(1.5f, within(0.02f));
    }

    /** Learns one error at the negative of a level and another at that level, in turn, with gaps between them. */
    private void alternate(float level, float below, float above) {
        for (int t = 0; t < 2000; t++) {
            law.learn(new float[] {-level}, new float[] {below}, SIGMA);
            law.learn(new float[] {level}, new float[] {above}, SIGMA);
            law.learn(new float[] {level}, new float[] {NaN}, SIGMA);
        }
    }

    private float factor(float level) {
        law.follow(new float[1], SIGMA);
        return law.factors(new float[] {level})[0];
    }
}

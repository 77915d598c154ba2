package dev.slabwatch.model.internal.score;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.internal.learn.WarmStream;
import dev.slabwatch.model.internal.predict.Prediction;
import org.junit.jupiter.api.Test;

class ScorerTest {
    @Test
    void scoringChangesNothingThatIsRememberedEvenWhileAFaultIsOpen() {
        WarmStream scored = withFault();
        WarmStream untouched = withFault();
        assertThat(scored.scorer().memory().state().cells().orElseThrow().faults())
                .isNotEmpty();

        for (double value : new double[] {WarmStream.LEVEL, 1e6, Double.NaN, 0}) {
            scored.scorer().score(scored.predict(value, value, 100, 101, 99, value));
        }

        assertThat(scored.scorer().memory().state())
                .usingRecursiveComparison()
                .isEqualTo(untouched.scorer().memory().state());
    }

    @Test
    void aSlabThatIsScoredTwiceHasTheSameScores() {
        WarmStream stream = withFault();
        Prediction prediction = stream.predict(500, 100, 101, 99, 100, 40);

        Scores first = stream.scorer().score(prediction);
        Scores second = stream.scorer().score(prediction);

        assertThat(first.isSurprising()).isTrue();
        assertThat(second.ranked()).isEqualTo(first.ranked());
        assertThat(second.faults()).isEqualTo(first.faults());
        assertThat(second.weight()).isEqualTo(first.weight());
    }

    @Test
    void aSlabInWhichEveryCellIsALittleOffIsOddThoughNoneIsAtFault() {
        WarmStream stream = new WarmStream(2, 3);
        Scores scores = stream.scorer().score(stream.predict(105, 95, 105, 95, 105, 95));

        assertThat(scores.faults()).isEmpty();
        assertThat(scores.isOdd()).isTrue();
        assertThat(stream.scorer()
                        .score(stream.predict(101, 99, 100, 101, 100, 99))
                        .isOdd())
                .isFalse();
    }

    private static WarmStream withFault() {
        WarmStream stream = new WarmStream(2, 3);
        for (int t = 0; t < 5; t++) {
            double[] values = stream.ordinary();
            values[0] += 400;
            Prediction prediction = stream.predict(values);
            stream.learn(prediction, stream.scorer().score(prediction));
        }
        return stream;
    }
}

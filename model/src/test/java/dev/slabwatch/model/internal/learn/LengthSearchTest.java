package dev.slabwatch.model.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LengthSearchTest {
    private static final long MINUTE = 60_000;

    @ParameterizedTest
    @ValueSource(doubles = {5, 20, 47.3, 360, 1900})
    void aCycleIsFoundInItsOwnCellAndNoneInNoiseOrAWalk(double minutes) {
        SplittableRandom random = new SplittableRandom(1);
        LengthSearch search = LengthSearch.start(MINUTE, 3);
        Map<Integer, Long> first = new HashMap<>();
        float walk = 0;
        for (int t = 0; t < 6200; t++) {
            walk += (float) random.nextGaussian();
            float wave = (float) (10 * Math.sin(2 * Math.PI * t / minutes) + random.nextGaussian());
            search.add(t * MINUTE, new float[] {(float) random.nextGaussian(), wave, walk}, first::putIfAbsent);
        }
        assertThat(first).containsOnlyKeys(1);
        assertThat(first.get(1)).isCloseTo((long) (minutes * MINUTE), withinPercentage(3));
    }

    @Test
    void theSearchStartsAgainAfterALongGapOrAClockThatWentBack() {
        LengthSearch search = LengthSearch.start(MINUTE, 1);
        assertThat(LongStream.of(0, 1, 50, 1000, 1001, 900)
                        .mapToObj(t -> search.add(t * MINUTE, new float[1], (k, length) -> {})))
                .containsExactly(true, false, false, true, false, true);
    }
}

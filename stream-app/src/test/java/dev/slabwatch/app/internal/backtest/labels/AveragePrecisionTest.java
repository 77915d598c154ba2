package dev.slabwatch.app.internal.backtest.labels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AveragePrecisionTest {
    @Test
    void itEqualsAFullSortInWhichTiesRankLabelledSlabsLast() {
        Random random = new Random(1);
        for (int trial = 0; trial < 50; trial++) {
            double[] scores = random.ints(60, 0, 12).asDoubleStream().toArray();
            int labelled = 1 + random.nextInt(20);
            AveragePrecision streamed = new AveragePrecision(Arrays.copyOf(scores, labelled));
            Arrays.stream(scores).skip(labelled).forEach(streamed::addOther);

            List<Integer> ranked = IntStream.range(0, 60)
                    .boxed()
                    .sorted(Comparator.<Integer>comparingDouble(n -> -scores[n]).thenComparing(n -> n < labelled))
                    .toList();
            double sum = 0;
            for (int rank = 0, hits = 0; rank < 60; rank++) {
                sum += ranked.get(rank) < labelled ? ++hits / (rank + 1.0) : 0;
            }
            assertThat(streamed.value()).isCloseTo(sum / labelled, within(1e-12));
        }
    }
}

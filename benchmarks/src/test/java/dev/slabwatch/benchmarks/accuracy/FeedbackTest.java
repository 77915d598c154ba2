package dev.slabwatch.benchmarks.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FeedbackTest {
    @Test
    void onlyAnIncidentWithoutALabelIsMarked() {
        SplittableRandom random = new SplittableRandom(1);
        List<Slab> slabs = IntStream.range(0, 800)
                .mapToObj(t -> {
                    double[] values = DoubleStream.generate(() -> 100 + random.nextGaussian())
                            .limit(4)
                            .toArray();
                    values[0] += t == 300 || t == 600 ? 30 : 0;
                    values[1] += t == 400 || t == 700 ? 30 : 0;
                    return Slab.dense(Shape.of(4), values);
                })
                .toList();
        RealStream stream = new RealStream(slabs, List.of(new RealStream.Incident(400, 400, new BitSet())), 100);

        List<Long> alerts = FeedbackCommand.withMarks(stream).stream()
                .filter(verdict -> verdict.status() == Verdict.Status.ALERT)
                .map(Verdict::seq)
                .toList();

        assertThat(alerts).contains(300L, 400L, 700L).doesNotContain(600L);
    }
}

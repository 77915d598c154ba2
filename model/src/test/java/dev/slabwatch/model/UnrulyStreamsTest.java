package dev.slabwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class UnrulyStreamsTest {
    private static final int SLABS = 90;

    /** Names come and go, levels jump, cells go missing and times run backwards, all at once and under random settings. */
    @Test
    void everySlabIsJudgedAndARestoreAgrees() {
        for (int seed = 0; seed < 40; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Settings settings = Feed.settings(
                    "method=" + pick(random, "irals", "irals", "als", "rtcur", "cpal1", "are", "cpapr"),
                    "warm-up=" + pick(random, "8", "16"),
                    "window=" + pick(random, "8", "20", "auto"),
                    "period=" + pick(random, "none", "none", "4"),
                    "adapt-after=" + pick(random, "2", "7", "never"),
                    "false-alarm-rate=" + pick(random, "0.002", "0.3"),
                    "max-names=" + pick(random, "12", "1000"),
                    "direction=" + pick(random, "both", "down"),
                    "upper-limit=" + pick(random, "none", "100"),
                    "missing-value=" + pick(random, "none", "none", "0"));
            List<Slab> slabs = stream(random);
            int stop = random.nextInt(SLABS);
            Detector unbroken = new Detector(settings);
            slabs.subList(0, stop).forEach(unbroken::judge);
            Checkpoint checkpoint = unbroken.checkpoint();
            Detector restored = Detector.restore(settings, checkpoint, seq -> slabs.get((int) seq));
            for (Slab slab : slabs.subList(stop, SLABS)) {
                Verdict verdict = unbroken.judge(
                        slab, 0, comparison -> assertThat(comparison.get()).isNotNull());
                assertThat(restored.judge(slab, 0)).as("seed %d", seed).isEqualTo(verdict);
                assertThat(verdict.toString()).as("seed %d", seed).doesNotContain("NaN", "Infinity");
            }
        }
    }

    private static List<Slab> stream(SplittableRandom random) {
        int form = random.nextInt(4);
        int axes = 1 + random.nextInt(3);
        double missing = random.nextInt(3) * 0.3;
        double level = 10;
        List<Slab> slabs = new ArrayList<>();
        for (int t = 0; t < SLABS; t++) {
            level = random.nextInt(15) == 0 ? random.nextInt(3) * 40 : level;
            int first = t / 10;
            Shape shape = Shape.of(IntStream.range(0, axes)
                    .map(axis -> form == 1 ? 2 + random.nextInt(2) : 3)
                    .toArray());
            double[] values = new double[form >= 2 ? random.nextInt(11) : (int) shape.cells()];
            for (int k = 0; k < values.length; k++) {
                values[k] = random.nextDouble() < missing ? Double.NaN : Math.rint(level * random.nextDouble(1, 1.3));
            }
            Slab slab = switch (form) {
                case 0 -> Slab.dense(shape, values);
                case 1 ->
                    Slab.dense(shape, values)
                            .withNames(IntStream.range(0, axes)
                                    .mapToObj(axis -> IntStream.range(0, shape.length(axis))
                                            .mapToObj(n -> "n" + (first + n))
                                            .toList())
                                    .toList());
                case 2 ->
                    Slab.named(
                            IntStream.range(0, axes)
                                    .mapToObj(axis -> random.ints(values.length, first, first + 5)
                                            .mapToObj(n -> "n" + n)
                                            .toList())
                                    .toList(),
                            values);
                default ->
                    Slab.sparse(
                            Shape.of(500, 500),
                            random.longs(values.length, 0, 12)
                                    .map(n -> n * n * 997)
                                    .toArray(),
                            values);
            };
            slabs.add(slab.withTime((t - (random.nextInt(12) == 0 ? 3 : 0)) * Feed.HOUR));
        }
        return slabs;
    }

    private static String pick(SplittableRandom random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}

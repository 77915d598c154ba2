package dev.slabwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.CellPattern;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Commands on the kinds of stream that {@link SteeringTest}'s table of gauges does not stand for. */
class SteeringKindsTest {
    /** Each kind's slabs, and a pattern that holds all that its fault touches. */
    enum Kind {
        SERIES("0"),
        COUNTS("1,*"),
        VIDEO("*"),
        GRAPH("7,*");

        final String cells;

        Kind(String cells) {
            this.cells = cells;
        }

        Slab slab(SplittableRandom random, boolean faulty) {
            return switch (this) {
                case SERIES -> Slab.dense(Shape.of(1), new double[] {100 + random.nextDouble() + (faulty ? 20 : 0)});
                case COUNTS ->
                    Slab.dense(
                            Shape.of(3, 70),
                            IntStream.range(0, 210)
                                    .mapToDouble(k -> random.nextInt(4) + (faulty && k / 70 == 1 ? 30 : 0))
                                    .toArray());
                case VIDEO ->
                    Slab.dense(
                            Shape.of(48, 48, 1),
                            IntStream.range(0, 48 * 48)
                                    .mapToDouble(k -> 60
                                            + k % 48
                                            + random.nextInt(5)
                                            + (faulty && k / 48 < 12 && k % 48 < 12 ? 120 : 0))
                                    .toArray());
                case GRAPH -> {
                    long[] edges = LongStream.concat(
                                    LongStream.concat(
                                            LongStream.range(0, 200).map(n -> n * 2001),
                                            random.longs(40, 0, 4_000_000)),
                                    LongStream.range(15_000, faulty ? 15_300 : 0))
                            .sorted()
                            .distinct()
                            .toArray();
                    yield Slab.sparse(
                            Shape.of(2000, 2000),
                            edges,
                            LongStream.of(edges)
                                    .mapToDouble(edge -> 5 + random.nextInt(3))
                                    .toArray());
                }
            };
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFaultInAWindowIsQuietAndTheSameOneAfterItAlerts(Kind kind) {
        for (String cells : List.of("", kind.cells)) {
            assertThat(alerts(
                            kind,
                            seq -> (seq >= 150 && seq < 220) || seq == 250,
                            140,
                            detector -> detector.quiet(CellPattern.parseAll(cells), 150_000, 220_000)))
                    .containsExactly(250L);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aRelearnedChangeStopsAlerting(Kind kind) {
        assertThat(alerts(kind, seq -> seq >= 150, 153, detector -> detector.relearn(List.of())))
                .containsExactly(150L, 151L, 152L);
    }

    @ParameterizedTest
    @EnumSource
    void anExpectedIncidentIsQuietTheNextTime(Kind kind) {
        IntPredicate faulty = seq -> seq == 150 || seq == 250;

        assertThat(alerts(kind, faulty, 200, detector -> detector.mark(150, true)))
                .containsExactly(150L, 250L);
        assertThat(alerts(kind, faulty, 200, detector -> detector.mark(150, false)))
                .containsExactly(150L);
    }

    @Test
    void motionElsewhereInTheFrameStillAlertsAfterAMark() {
        SplittableRandom random = new SplittableRandom(1);
        Detector detector = new Detector(DetectorSettings.defaults().with("frames", "yes"));
        IntStream.range(0, 140).forEach(seq -> detector.judge(Kind.VIDEO.slab(random, seq == 100)));
        assertThat(detector.mark(100, false)).isTrue();
        double[] frame = Kind.VIDEO.slab(random, false).toArray();
        Arrays.setAll(frame, k -> frame[k] + (k / 48 >= 36 && k % 48 < 12 ? 120 : 0));

        assertThat(detector.judge(Slab.dense(Shape.of(48, 48, 1), frame)).status())
                .isEqualTo(Verdict.Status.ALERT);
    }

    private static List<Long> alerts(Kind kind, IntPredicate faulty, int toldAt, Consumer<Detector> command) {
        SplittableRandom random = new SplittableRandom(1);
        Detector detector = new Detector(DetectorSettings.defaults()
                .with("false-alarm-rate", "0.0005")
                .with("window", "48")
                .with("frames", kind == Kind.VIDEO ? "yes" : "no"));
        List<Long> alerts = new ArrayList<>();
        for (int seq = 0; seq < 270; seq++) {
            if (seq == toldAt) {
                command.accept(detector);
            }
            if (detector.judge(kind.slab(random, faulty.test(seq))).status() == Verdict.Status.ALERT) {
                alerts.add((long) seq);
            }
        }
        return alerts;
    }
}

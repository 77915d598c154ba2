package dev.slabwatch.model;

import static dev.slabwatch.model.Feed.alerts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.data.Verdict.Note;
import dev.slabwatch.model.data.Verdict.Status;
import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.settings.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RestoreAndFailureTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "method=irals",
                "method=rtcur",
                "method=als",
                "method=cpal1",
                "method=are",
                "method=cpapr",
                "period=6",
                "consecutive=2"
            })
    void aDetectorRestoredAtAnyPositionGivesTheVerdictsOfAnUnbrokenRun(String setting) {
        Feed feed = Feed.poisson(1, 30, 110, 5, 4).spike(40, 200, 1, 1).add(60, 110, (t, k) -> k < 4 ? 300 : 0);
        feed.values[45][3] = Double.NaN;
        List<Slab> slabs = feed.slabs();
        Collections.swap(slabs, 50, 51);
        List<Verdict> verdicts =
                restoreEverywhere(slabs, Feed.settings(setting, "warm-up=24", "window=40", "adapt-after=9"));
        assertThat(verdicts).anyMatch(verdict -> verdict.notes().contains(Note.ADAPTED));
    }

    @Test
    void framesAreRestoredAtAnyPosition() {
        Feed feed = Feed.zeros(28, 32, 32, 3);
        feed.set(0, 28, (t, k) -> Math.rint(100 + k % 50 + 10 * Math.sin(t) + 3 * feed.random.nextGaussian()));
        assertThat(restoreEverywhere(feed.slabs(), Feed.settings("warm-up=12"))
                        .get(27)
                        .finding())
                .isPresent();
    }

    @Test
    void aCheckpointDoesNotFitOnceItsValuesAreReadInAnotherWay() {
        Detector detector = new Detector(Feed.settings("rank=3"));
        Feed.gaussian(2, 60, 6).slabs().forEach(detector::judge);
        assertThat(Detector.fits(Feed.settings("rank=3", "direction=up"), detector.checkpoint()))
                .isTrue();
        assertThat(Detector.fits(Feed.settings("rank=3", "transform=log"), detector.checkpoint()))
                .isFalse();
    }

    @Test
    void aCheckpointWithAPartMissingIsRefusedByName() {
        List<Slab> slabs = Feed.gaussian(2, 60, 6).slabs();
        Detector detector = new Detector(Feed.settings());
        slabs.forEach(detector::judge);
        Checkpoint checkpoint = detector.checkpoint();
        checkpoint.parts().remove("noise.drift");
        assertThatThrownBy(() -> Detector.restore(Feed.settings(), checkpoint, seq -> slabs.get((int) seq)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("noise.drift");
    }

    @Test
    void aWrongShapeIsRefusedAndLeavesNoTrace() {
        List<Slab> slabs = Feed.gaussian(3, 100, 5, 4).slabs();
        Slab wrong = Feed.gaussian(3, 1, 5, 5).slabs().get(0);
        Detector detector = new Detector(Feed.settings());
        List<Verdict> verdicts = new ArrayList<>();
        for (Slab slab : slabs) {
            verdicts.add(detector.judge(slab));
            assertThatThrownBy(() -> detector.judge(wrong))
                    .isInstanceOf(RefusedSlabException.class)
                    .hasMessageStartingWith("slab is 5×5 but the stream is 5×4");
        }
        assertThat(verdicts).isEqualTo(Feed.run(slabs));
    }

    @Test
    void aShapeThatChangesForGoodStartsWarmingAgain() {
        Detector detector = new Detector(Feed.settings("reshape-after=3"));
        Feed.gaussian(4, 60, 5, 4).slabs().forEach(detector::judge);
        List<Slab> changed = Feed.gaussian(4, 60, 7).slabs();
        changed.subList(0, 3)
                .forEach(slab -> assertThatThrownBy(() -> detector.judge(slab)).hasMessageContaining("of 3"));
        List<Verdict> verdicts =
                changed.subList(3, 60).stream().map(detector::judge).toList();
        assertThat(verdicts.get(0).seq()).isEqualTo(60);
        assertThat(verdicts.get(0).notes()).containsExactly(Note.RESHAPED);
        assertThat(verdicts.get(47).status()).isEqualTo(Status.WARMING);
        assertThat(verdicts.get(48).finding()).isPresent();
    }

    @Test
    void aFrameThatCannotFitIsRefusedWithTheSettingThatShrinksIt() {
        Detector detector = new Detector(Feed.settings("stream-memory=1"));

        assertThatThrownBy(
                        () -> detector.judge(Feed.zeros(1, 200, 200, 3).slabs().get(0)))
                .hasMessageEndingWith("set frame-width");
    }

    @Test
    void aSlabWhoseWindowCannotFitIsRefusedWithTheReason() {
        Detector detector = new Detector(Feed.settings("stream-memory=1"));
        assertThatThrownBy(() -> detector.judge(Feed.zeros(1, 200, 200).slabs().get(0)))
                .isInstanceOf(RefusedSlabException.class)
                .hasMessageContaining("stream-memory is 1");
        assertThat(detector.judge(Feed.zeros(1, 3).slabs().get(0)).seq()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100})
    void aSolverThatFailsKeepsTheLastGoodFitAndSaysSo(int from) {
        AtomicBoolean broken = new AtomicBoolean();
        Detector detector = new Detector(
                Feed.settings("false-alarm-rate=0.0001"), settings -> failing(Solvers.of(settings), broken));
        List<Verdict> verdicts = new ArrayList<>();
        for (Slab slab : Feed.gaussian(5, 300, 8, 6)
                .spike(180, 200, 1, 1)
                .spike(290, 15, 1, 1)
                .slabs()) {
            broken.set(verdicts.size() >= from && verdicts.size() < 200);
            verdicts.add(detector.judge(slab));
        }
        assertThat(verdicts.subList(from, 200))
                .anyMatch(verdict -> verdict.notes().contains(Note.SOLVER_FAILED));
        assertThat(verdicts.subList(200, 300))
                .noneMatch(verdict -> verdict.notes().contains(Note.SOLVER_FAILED));
        assertThat(alerts(verdicts)).contains(180).hasSizeLessThan(4);
    }

    @Test
    void aWarmStartThatKeepsFailingGivesWayToAColdOne() {
        Feed feed = Feed.gaussian(5, 1200, 8, 6).add(300, 1200, (t, k) -> (t - 300) * 0.02 * Math.sin(k * k));
        Detector detector = new Detector(Feed.settings(), settings -> failingOnAFullWindow(Solvers.of(settings)));
        List<Verdict> verdicts =
                feed.spike(1150, 15, 1, 1).slabs().stream().map(detector::judge).toList();
        assertThat(verdicts).anyMatch(verdict -> verdict.notes().contains(Note.SOLVER_FAILED));
        assertThat(alerts(verdicts)).contains(1150).hasSizeLessThan(12);
    }

    /** Stops at every position, and restores from a checkpoint there or from an earlier one and a replay. */
    static List<Verdict> restoreEverywhere(List<Slab> slabs, Settings settings) {
        Detector unbroken = new Detector(settings);
        List<Checkpoint> checkpoints = new ArrayList<>();
        List<Verdict> verdicts = new ArrayList<>();
        for (Slab slab : slabs) {
            checkpoints.add(unbroken.checkpoint());
            verdicts.add(unbroken.judge(slab));
        }
        for (int stop = 0; stop < slabs.size(); stop++) {
            Checkpoint checkpoint = checkpoints.get(stop % 2 == 0 ? stop : stop - stop % 16);
            Detector restored = Detector.restore(settings, checkpoint, seq -> {
                assertThat(checkpoint.retained()).contains(seq);
                return slabs.get((int) seq);
            });
            for (long seq = checkpoint.nextSeq(); seq < stop; seq++) {
                restored.replay(seq, slabs.get((int) seq), 1000 * seq);
            }
            int end = Math.min(slabs.size(), stop + 30);
            assertThat(slabs.subList(stop, end).stream().map(restored::judge).toList())
                    .as("stopped at %d", stop)
                    .isEqualTo(verdicts.subList(stop, end));
        }
        return verdicts;
    }

    private static Solver failing(Solver real, AtomicBoolean broken) {
        return new Solver() {
            @Override
            public Fit fit(Tensor data, int rank, Effort effort) {
                return spoil(real.fit(data, rank, effort));
            }

            @Override
            public Fit refit(Tensor data, int rank, LowRank previous, Effort effort) {
                return spoil(real.refit(data, rank, previous, effort));
            }

            private Fit spoil(Fit fit) {
                fit.model().factors().get(1)[0][0] += broken.get() ? Double.NaN : 0;
                return fit;
            }
        };
    }

    /** The one-sweep refits of a grown model fail, and the longer fits of a cold start do not. */
    private static Solver failingOnAFullWindow(Solver real) {
        return new Solver() {
            @Override
            public Fit fit(Tensor data, int rank, Effort effort) {
                return real.fit(data, rank, effort);
            }

            @Override
            public Fit refit(Tensor data, int rank, LowRank previous, Effort effort) {
                if (effort.sweeps() == 1) {
                    throw new ArithmeticException("made to fail");
                }
                return real.refit(data, rank, previous, effort);
            }
        };
    }
}

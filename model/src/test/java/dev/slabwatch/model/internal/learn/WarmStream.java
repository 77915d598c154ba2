package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.Solvers;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.align.Aligned;
import dev.slabwatch.model.internal.align.Aligner;
import dev.slabwatch.model.internal.decide.AlertRules;
import dev.slabwatch.model.internal.decide.Decider;
import dev.slabwatch.model.internal.decide.Verbs;
import dev.slabwatch.model.internal.kind.DenseSlabs;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Unseen;
import dev.slabwatch.model.internal.score.Assessment;
import dev.slabwatch.model.internal.score.Scorer;
import dev.slabwatch.model.internal.score.Scores;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.ModelConfig;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.time.ZoneOffset;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A stream of independent cells with noise of 1 around 100, which has just ended its warm-up. */
public final class WarmStream {
    public static final double LEVEL = 100;

    private static final long HOUR = 3_600_000;

    private final SplittableRandom random = new SplittableRandom(1);
    private final Shape shape;
    private final Aligner aligner;
    private final Learner learner;
    private final OnlineModel online;
    private long seq;

    public WarmStream(int... lengths) {
        this("none", lengths);
    }

    public WarmStream(String period, int... lengths) {
        shape = Shape.of(lengths);
        Settings settings = DetectorSettings.defaults().with("warm-up", "150").with("period", period);
        aligner = new Aligner(new DenseSlabs(), ModelConfig.of(settings), Slab.dense(shape, ordinary()));
        learner = new Learner(
                new Trainer(new DenseSlabs(), aligner.axes(), settings, Solvers::of), AlertRules.of(settings));
        while (!learner.isWarm()) {
            learner.admitIfLearnable(align(ordinary()), Unseen.NONE);
        }
        online = learner.modelFor(learner.window().get(0)).orElseThrow();
    }

    /** Returns a slab as the one with this seq of an hourly stream. */
    public static Observation observation(long seq, Slab slab) {
        return Observation.of(seq, seq * HOUR, ZoneOffset.UTC, slab, new int[0][], Double.NaN);
    }

    /** Returns the values of another ordinary slab. */
    public double[] ordinary() {
        return DoubleStream.generate(() -> LEVEL + random.nextGaussian())
                .limit(shape.cells())
                .toArray();
    }

    /** Predicts the next slab, and does not learn it. */
    public Prediction predict(double... values) {
        return online.predict(align(values).observation(), learner.window());
    }

    /** Does the same for a slab with these deviations from the centres. */
    public Prediction predictDeviations(double... deviations) {
        return predict(IntStream.range(0, deviations.length)
                .mapToDouble(k -> cells().baseline().value(k, deviations[k]))
                .toArray());
    }

    /** Adds a slab to the long memory, but not to the window. */
    public void learn(Prediction prediction, Scores scores) {
        online.learn(prediction, scores, new BitSet());
    }

    /** Aligns, predicts and scores the next slab, and returns it as the decider is shown it. */
    public Decider.Shown show(double... values) {
        Aligned aligned = align(values);
        Assessment slab = online.assess(aligned.observation(), learner.window(), Unseen.NONE);
        return new Decider.Shown(aligned, slab, slab, false, List.of());
    }

    /** Takes a slab through the whole learn step. */
    public Update learn(Decider.Shown slab, Verbs verbs) {
        return learner.learn(slab.aligned(), slab.seen(), verbs, 0);
    }

    public Axes axes() {
        return aligner.axes();
    }

    public Scorer scorer() {
        return online.scorer();
    }

    public CellModel cells() {
        return online.model().cells();
    }

    public List<Observation> window() {
        return learner.window();
    }

    private Aligned align(double[] values) {
        Aligned aligned = aligner.align(seq, seq * HOUR, Slab.dense(shape, values));
        seq++;
        return aligned;
    }
}

package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.baseline.Lighting;
import dev.slabwatch.model.internal.baseline.Profile;
import dev.slabwatch.model.internal.baseline.Scale;
import dev.slabwatch.model.internal.learn.WarmStream;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.memory.Pulse;
import dev.slabwatch.model.internal.predict.SlabValues;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes scores, faults and values for the tests of the parts that read them. */
public final class MadeScores {
    private MadeScores() {}

    /** Returns the scores of a slab with these faults, which is odd as a whole or not. */
    public static Scores of(boolean odd, Fault... faults) {
        return of(Statistic.OVERALL, odd ? 5 : 1, 3, 1, faults);
    }

    /** Returns the scores of a slab in which one statistic has a score, beside this many local ones that have none. */
    static Scores of(Statistic statistic, double score, double threshold, int locals, Fault... faults) {
        return new Scores(
                new Evidence(values(0), List.of(), List.of()),
                List.of(),
                statistics(locals),
                List.of(new Scores.Scored(measurement(statistic, 1), score)),
                List.of(faults),
                0,
                threshold,
                1,
                new Scores.Readings(new Pulse.Reading(1, 0, false), null, null));
    }

    /** Returns this many local statistics, which may be discounted by up to 10. */
    static SlabStatistics statistics(int locals) {
        return new SlabStatistics(
                Stream.generate(() -> measurement(Statistic.SLAB, 1))
                        .limit(locals)
                        .toList(),
                1,
                10,
                10);
    }

    /** Returns a measurement that would be the mean of ten z² if the slab were noise. */
    static SlabStatistics.Measurement measurement(Statistic statistic, double size) {
        return new SlabStatistics.Measurement(statistic, size, -1, NullDistribution.meanSquare(10));
    }

    /** Returns a rise that has lasted this many slabs. */
    public static Fault fault(Fault.Scope scope, int place, long slabs) {
        return new Fault(scope, place, Fault.Check.STEP, slabs, 10, 4, 0, 2, 0);
    }

    /** Returns values under a baseline with no cycle, in which each cell's deviation is twice its distance from 100. */
    public static SlabValues values(double... values) {
        double[] centres = DoubleStream.of(values).map(value -> 100).toArray();
        Baseline baseline = new Baseline(
                new Scale(DetectorSettings.Transform.NONE, false),
                2,
                new SavedArray<>(centres),
                new SavedArray<>(new double[0]),
                List.of(),
                Cycle.of(0));
        Cells cells = new Cells.Dense(values);
        Observation slab = WarmStream.observation(0, Slab.dense(Shape.of(values.length), values));
        Profile flat = baseline.cycle().profile(slab, List.of(), any -> new float[values.length]);
        return new SlabValues(baseline, cells, cells, flat, Lighting.UNCHANGED);
    }

    public static BitSet cells(int... cells) {
        BitSet set = new BitSet();
        IntStream.of(cells).forEach(set::set);
        return set;
    }
}

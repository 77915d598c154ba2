package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.memory.CellMemory;
import dev.slabwatch.model.internal.memory.SeriesMemory;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.ArrayList;
import java.util.List;

/**
 * The statistics of one slab.
 *
 * @param error the mean z², from which the weight follows
 * @param judged the number of cells that have a z
 * @param mostDiscount the cap on the discount of the local statistics, which is 1 where no broad one can stand in for
 *     them
 */
public record SlabStatistics(List<Measurement> measurements, double error, int judged, double mostDiscount) {

    /**
     * One statistic's value in one slab.
     *
     * @param place the grid cell or the position on the statistic's axis where it is worst; −1 if it has none
     */
    public record Measurement(Statistic statistic, double size, int place, NullDistribution distribution) {}

    /**
     * How far the slab is off as a whole, in ways that leave the tensor model no residual. Both are on the scale of a
     * z².
     *
     * @param loadings how unusual its loadings are
     * @param outage how far the median cell is from its own level beyond one σ if every cell is zero, and otherwise 0
     */
    record Level(double loadings, double outage) {
        static final Level USUAL = new Level(0, 0);

        /** Measures the level of a slab whose cells have a long memory. */
        static Level of(Residuals residuals, CellMemory.Measures slab) {
            return new Level(
                    residuals.loadingsDistance(),
                    residuals.isAllZero() && Mechanism.OUTAGE.isOn() ? outage(slab.own()) : 0);
        }

        /**
         * A slab of zeros can fall no further, so its errors understate the fault, above all while σ is wide after a
         * holiday. They are measured in standard deviations, and not by habit. Cells may all move together, so their
         * median is taken to be as noisy as one cell.
         */
        private static double outage(SeriesMemory.Errors errors) {
            double median = Sampling.median(
                    errors.level().length, k -> Math.abs((double) errors.level()[k] / errors.sigma()[k]));
            return median > 1 ? square(Math.min(median, Baseline.LARGEST) - 1) : 0;
        }
    }

    /** Measures every statistic that suits the prediction's grid. */
    static SlabStatistics of(Prediction prediction, Evidence evidence, Level level, List<VolumeHabit.Peak> peaks) {
        SlabStatistics grid = ofGrid(evidence, prediction, level);
        return prediction
                .rareEdges()
                .map(edges -> RareEdgeStatistics.add(grid, edges, peaks))
                .orElse(grid);
    }

    /** Measures the statistics of the grid alone. */
    static SlabStatistics ofGrid(Evidence evidence, Prediction prediction, Level level) {
        GridLayout layout = prediction.layout();
        float[] z = evidence.z();
        SquaredErrors squares = new SquaredErrors(z, ScoreTuning.SQUARE_CLIP, layout);
        int judged = squares.judged();
        int highest = squares.highest();
        int lowest = squares.lowest();
        double clipped = squares.clipped();
        double error = squares.total();
        float[] known = squares.z();
        // The mean of few cells varies more, so it is shrunk towards 1 until it varies like a full slab's.
        double mean = 1
                + (clipped / Math.max(1, judged) - 1)
                        * Math.sqrt(Math.min(1, judged / (ScoreTuning.FULL_SLAB_SHARE * z.length)));
        List<Measurement> measurements = new ArrayList<>();
        measurements.add(new Measurement(
                Statistic.LEVEL,
                level.loadings(),
                -1,
                NullDistribution.meanSquare(Math.max(1, prediction.rank() / 2.0))));
        double mostDiscount = 1;
        if (evidence.hasLongMemory()) {
            measurements.add(overall(evidence, judged));
            float[] lasting = evidence.means().get(0);
            int furthest = Rows.furthest(lasting);
            measurements.add(new Measurement(
                    Statistic.LASTING_CELL,
                    judged == 0 ? 0 : square(lasting[furthest]),
                    furthest,
                    NullDistribution.largestRise(2L * z.length)));

            if (z.length >= ScoreTuning.LEAST_OUTAGE_CELLS) {
                measurements.add(new Measurement(Statistic.JUMP, level.outage(), -1, NullDistribution.meanSquare(1)));
            }
            mostDiscount = Math.max(1, ScoreTuning.UNDISCOUNTED_CELLS / z.length);
        }
        if (z.length < ScoreTuning.FEW_CELLS) {
            int worst = known[highest] > -known[lowest] ? highest : lowest;
            measurements.add(new Measurement(
                    Statistic.CELL, square(known[worst]), worst, new NullDistribution(z.length, 1, 1, 1, 1)));
            measurements.add(
                    new Measurement(Statistic.SLAB, error / z.length, -1, NullDistribution.meanSquare(z.length)));
            return new SlabStatistics(measurements, error / Math.max(1, judged), judged, mostDiscount);
        }

        measurements.add(new Measurement(
                Statistic.SLAB,
                mean,
                -1,
                NullDistribution.meanSquare(prediction.kind().independentCells(z.length))));

        // In a slab that is noisy all over, a part stands out only against that noise, less what chance explains of it.
        double noisy = Math.max(1, mean - Sigmas.SLIGHT * Math.sqrt(2.0 / z.length));
        NullDistribution cell = NullDistribution.largestRise(z.length);
        measurements.add(
                new Measurement(Statistic.CELL_UP, square(Math.max(0, known[highest])) / noisy, highest, cell));
        measurements.add(
                new Measurement(Statistic.CELL_DOWN, square(Math.min(0, known[lowest])) / noisy, lowest, cell));
        addSlices(measurements, squares, noisy, prediction);
        return new SlabStatistics(measurements, error / Math.max(1, judged), judged, mostDiscount);
    }

    /** Measures the overall statistic of a slab in which this many cells are judged. */
    static Measurement overall(Evidence evidence, int judged) {
        return new Measurement(
                Statistic.OVERALL,
                evidence.overall(judged),
                -1,
                NullDistribution.meanSquare(ScoreTuning.FREEDOM_PER_CELL * evidence.z().length));
    }

    private static void addSlices(
            List<Measurement> measurements, SquaredErrors squares, double noisy, Prediction prediction) {
        Shape shape = prediction.layout().grid().shape();
        int longest = 0;
        for (int axis = 1; axis < shape.axes(); axis++) {
            longest = shape.length(axis) > shape.length(longest) ? axis : longest;
        }
        for (int axis = 0; axis < shape.axes(); axis++) {
            Slices slices = squares.slices(axis);
            double cells = prediction.kind().independentCells((int) slices.typicalCells());
            if (slices.count() > 1 && cells > 1) {
                // For a normal z, max(0, z)² has mean 1/2 and variance 5/4, like a χ² with 0.4 degrees of freedom.
                NullDistribution distribution = new NullDistribution(slices.count(), 1, 0.4 * cells, 0.5, 1);
                for (boolean up : new boolean[] {true, false}) {
                    int worst = slices.worst(up);
                    measurements.add(new Measurement(
                            Statistic.ofAxis(axis, up), slices.energy(worst, up) / noisy, worst, distribution));
                }
            }
            if (axis == longest && prediction.kind().hasSeparatePlaces() && slices.count() >= ScoreTuning.FEW_CELLS) {
                NullDistribution distribution = new NullDistribution(slices.count(), 3, cells, 1, 1);
                double[] top = slices.worstThree();
                measurements.add(new Measurement(Statistic.SEVERAL, top[0] / noisy, -1, distribution));
                measurements.add(new Measurement(
                        Statistic.PAIR, top[1] / noisy, -1, new NullDistribution(slices.count(), 2, cells, 1, 1)));
            }
        }
    }

    private static double square(double value) {
        return value * value;
    }
}

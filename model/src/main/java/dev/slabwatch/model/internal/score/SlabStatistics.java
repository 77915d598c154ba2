package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.predict.Residuals.Levels;
import dev.slabwatch.model.internal.stream.GridLayout;
import java.util.ArrayList;
import java.util.List;

/**
 * The statistics of one slab.
 *
 * @param error the mean z², from which the weight follows
 * @param judged the number of cells that have a z
 */
public record SlabStatistics(List<Measurement> measurements, double error, int judged) {

    /**
     * One statistic's value in one slab.
     *
     * @param place the grid cell or the position on the statistic's axis where it is worst; −1 if it has none
     */
    public record Measurement(Statistic statistic, double size, int place, NullDistribution distribution) {}

    /** Measures every statistic that suits the prediction's grid. */
    static SlabStatistics of(Prediction prediction) {
        Residuals residuals = prediction.residuals();
        SlabStatistics grid = ofGrid(residuals.z(), residuals.levels(), prediction.rank(), prediction.layout());
        return prediction
                .rareEdges()
                .map(edges -> RareEdgeStatistics.add(grid, edges))
                .orElse(grid);
    }

    /** Measures the statistics of the grid alone. A z of NaN marks a cell that is not judged. */
    public static SlabStatistics ofGrid(float[] z, Levels levels, int rank, GridLayout layout) {
        SquaredErrors squares = new SquaredErrors(z, ScoreTuning.SQUARE_CLIP, layout);
        int judged = squares.judged();
        int highest = squares.highest();
        int lowest = squares.lowest();
        double clipped = squares.clipped();
        double error = squares.total();
        float[] known = squares.z();
        // The mean of few cells varies more, so it is shrunk towards 1 until it varies like a full slab's.
        double mean = 1 + (clipped / Math.max(1, judged) - 1) * Math.sqrt(Math.min(1, 2.0 * judged / z.length));
        List<Measurement> measurements = new ArrayList<>();
        measurements.add(new Measurement(
                Statistic.LEVEL, levels.loadings(), -1, new NullDistribution(1, 1, Math.max(1, rank / 2.0), 1, 1)));
        // Cells may all move together, so their median is taken to be as noisy as one cell.
        measurements.add(new Measurement(Statistic.JUMP, levels.jump(), -1, new NullDistribution(1, 1, 1, 1, 1)));
        if (z.length < ScoreTuning.FEW_CELLS) {
            int worst = known[highest] > -known[lowest] ? highest : lowest;
            measurements.add(new Measurement(
                    Statistic.CELL, square(known[worst]), worst, new NullDistribution(z.length, 1, 1, 1, 1)));
            measurements.add(
                    new Measurement(Statistic.SLAB, error / z.length, -1, new NullDistribution(1, 1, z.length, 1, 1)));
            return new SlabStatistics(measurements, error / Math.max(1, judged), judged);
        }
        measurements.add(new Measurement(Statistic.SLAB, mean, -1, new NullDistribution(1, 1, 1.2 * z.length, 1, 1)));

        // In a slab that is noisy all over, a part stands out only against that noise.
        double noisy = Math.max(1, mean - 2 * Math.sqrt(2.0 / z.length));
        NullDistribution cell = new NullDistribution(z.length, 1, 1, 1, 0.5);
        measurements.add(
                new Measurement(Statistic.CELL_UP, square(Math.max(0, known[highest])) / noisy, highest, cell));
        measurements.add(
                new Measurement(Statistic.CELL_DOWN, square(Math.min(0, known[lowest])) / noisy, lowest, cell));
        addSlices(measurements, squares, noisy, layout.grid());
        return new SlabStatistics(measurements, error / Math.max(1, judged), judged);
    }

    private static void addSlices(List<Measurement> measurements, SquaredErrors squares, double noisy, Grid grid) {
        Shape shape = grid.shape();
        int longest = 0;
        for (int axis = 1; axis < shape.axes(); axis++) {
            longest = shape.length(axis) > shape.length(longest) ? axis : longest;
        }
        for (int axis = 0; axis < shape.axes(); axis++) {
            Slices slices = squares.slices(axis);
            double cells = slices.typicalCells();
            if (slices.count() > 1 && cells > 1) {
                // For a normal z, max(0, z)² has mean 1/2 and variance 5/4, like a χ² with 0.4 degrees of freedom.
                NullDistribution distribution = new NullDistribution(slices.count(), 1, 0.4 * cells, 0.5, 1);
                for (boolean up : new boolean[] {true, false}) {
                    int worst = slices.worst(up);
                    measurements.add(new Measurement(
                            Statistic.ofAxis(axis, up), slices.energy(worst, up) / noisy, worst, distribution));
                }
            }
            if (axis == longest && slices.count() >= ScoreTuning.FEW_CELLS) {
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

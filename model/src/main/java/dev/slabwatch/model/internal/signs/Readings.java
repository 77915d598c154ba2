package dev.slabwatch.model.internal.signs;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.cells.Residuals.Levels;
import dev.slabwatch.model.internal.stream.Placement;
import java.util.ArrayList;
import java.util.List;

/**
 * The signs of one slab.
 *
 * @param error the mean z², from which the weight follows
 * @param judged the number of cells that have a z
 */
public record Readings(List<Reading> signs, double error, int judged) {
    private static final float CLIP = 6;
    private static final int FEW_CELLS = 8;

    /**
     * One sign's size in one slab.
     *
     * @param place the grid cell or the position on the sign's axis where it is worst; −1 if it has none
     */
    public record Reading(Sign sign, double size, int place, NoiseLaw law) {}

    /** Measures every sign that suits the grid. A z of NaN is a cell that is not judged. */
    public static Readings of(float[] z, Levels levels, int rank, Placement placement) {
        Energies energies = new Energies(z, CLIP, placement);
        int judged = energies.judged();
        int highest = energies.highest();
        int lowest = energies.lowest();
        double clipped = energies.clipped();
        double error = energies.total();
        float[] known = energies.z();
        // The mean of fewer cells wanders further, so it is drawn towards 1 until it wanders as much as a full slab's.
        double mean = 1 + (clipped / Math.max(1, judged) - 1) * Math.sqrt(Math.min(1, 2.0 * judged / z.length));
        List<Reading> signs = new ArrayList<>();
        signs.add(new Reading(Sign.LEVEL, levels.loadings(), -1, new NoiseLaw(1, 1, Math.max(1, rank / 2.0), 1, 1)));
        // Cells may all move together, so their median is taken to be as noisy as one cell.
        signs.add(new Reading(Sign.JUMP, levels.jump(), -1, new NoiseLaw(1, 1, 1, 1, 1)));
        if (z.length < FEW_CELLS) {
            int worst = known[highest] > -known[lowest] ? highest : lowest;
            signs.add(new Reading(Sign.CELL, square(known[worst]), worst, new NoiseLaw(z.length, 1, 1, 1, 1)));
            signs.add(new Reading(Sign.SLAB, error / z.length, -1, new NoiseLaw(1, 1, z.length, 1, 1)));
            return new Readings(signs, error / Math.max(1, judged), judged);
        }
        signs.add(new Reading(Sign.SLAB, mean, -1, new NoiseLaw(1, 1, 1.2 * z.length, 1, 1)));

        // In a slab that is noisy all over, a part stands out only against that noise.
        double noisy = Math.max(1, mean - 2 * Math.sqrt(2.0 / z.length));
        NoiseLaw cell = new NoiseLaw(z.length, 1, 1, 1, 0.5);
        signs.add(new Reading(Sign.CELL_UP, square(Math.max(0, known[highest])) / noisy, highest, cell));
        signs.add(new Reading(Sign.CELL_DOWN, square(Math.min(0, known[lowest])) / noisy, lowest, cell));
        addSlices(signs, energies, noisy, placement.grid());
        return new Readings(signs, error / Math.max(1, judged), judged);
    }

    private static void addSlices(List<Reading> signs, Energies energies, double noisy, Grid grid) {
        Shape shape = grid.shape();
        int longest = 0;
        for (int axis = 1; axis < shape.axes(); axis++) {
            longest = shape.length(axis) > shape.length(longest) ? axis : longest;
        }
        for (int axis = 0; axis < shape.axes(); axis++) {
            Slices slices = energies.slices(axis);
            double cells = slices.typicalCells();
            if (slices.count() > 1 && cells > 1) {
                // Half of a Gaussian's square has mean 1/2 and variance 5/4, like a χ² with 0.4 degrees of freedom.
                NoiseLaw law = new NoiseLaw(slices.count(), 1, 0.4 * cells, 0.5, 1);
                for (boolean up : new boolean[] {true, false}) {
                    int worst = slices.worst(up);
                    signs.add(new Reading(Sign.ofAxis(axis, up), slices.energy(worst, up) / noisy, worst, law));
                }
            }
            if (axis == longest && slices.count() >= FEW_CELLS) {
                NoiseLaw law = new NoiseLaw(slices.count(), 3, cells, 1, 1);
                double[] top = slices.worstThree();
                signs.add(new Reading(Sign.SEVERAL, top[0] / noisy, -1, law));
                signs.add(new Reading(Sign.PAIR, top[1] / noisy, -1, new NoiseLaw(slices.count(), 2, cells, 1, 1)));
            }
        }
    }

    private static double square(double value) {
        return value * value;
    }
}

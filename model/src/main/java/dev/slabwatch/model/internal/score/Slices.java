package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.fit.Grid;

/** The mean z² of each position along one axis, with rises and drops kept apart. */
final class Slices {

    private final double[] up;
    private final double[] down;
    private final int count;
    private final double typicalCells;

    /** Takes over each position's sums of squares, and its number of cells. */
    Slices(double[] up, double[] down, int[] cells, Grid grid) {
        this.up = up;
        this.down = down;
        for (int n = 0; n < up.length; n++) {
            int divisor = grid.isFull() ? cells[n] : Math.max(cells[n], ScoreTuning.FEW_CELLS);
            up[n] /= divisor;
            down[n] /= divisor;
        }
        count = grid.isFull() ? up.length : Math.max(1, Math.min(up.length, grid.size() / ScoreTuning.FEW_CELLS));
        typicalCells = grid.isFull() ? cells[0] : ScoreTuning.FEW_CELLS;
    }

    int count() {
        return count;
    }

    double typicalCells() {
        return typicalCells;
    }

    double energy(int position, boolean rising) {
        return rising ? up[position] : down[position];
    }

    int worst(boolean rising) {
        int worst = 0;
        for (int n = 1; n < up.length; n++) {
            worst = energy(n, rising) > energy(worst, rising) ? n : worst;
        }
        return worst;
    }

    /** Returns the three largest mean z², in rising order. */
    double[] worstThree() {
        double[] top = new double[3];
        for (int n = 0; n < up.length; n++) {
            double energy = up[n] + down[n];
            if (energy > top[0]) {
                top[0] = Math.min(top[1], energy);
                top[1] = Math.min(top[2], Math.max(top[1], energy));
                top[2] = Math.max(top[2], energy);
            }
        }
        return top;
    }
}

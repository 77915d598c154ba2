package dev.slabwatch.model.internal.baseline;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/**
 * What some cells do at each point of a cycle of any length. Its size does not depend on the number of slabs in the cycle.
 *
 * @param cell the one cell whose own cycle this is, or {@link #EVERY_CELL} for a day or a week
 * @param means for each bin, each cell's mean deviation there
 * @param shares for each cell, the share of those means that has proved to predict the next cycle, from 0 to 1
 */
public record Season(CycleBins bins, int cell, SavedArray<float[][]> means, SavedArray<float[]> shares) {
    public static final int EVERY_CELL = -1;

    /** Returns a slab's time on this cycle's clock. Days and weeks follow the local clocks, and a cell's own cycle does not. */
    public long timeOf(Observation slab) {
        return cell == EVERY_CELL ? slab.localTime() : slab.time();
    }

    /** Returns the share of the n-th cell that this season is for. */
    public float share(int n) {
        return shares.array()[n];
    }

    /** Returns the cell that the first entry of each array is for. */
    private int first() {
        return Math.max(0, cell);
    }

    /** Adds {@code weight} times the pattern at this time to a row of all cells. It interpolates between the two nearest bins. */
    public void addTo(float[] row, float weight, long time) {
        CycleBins.Between place = bins.between(time);
        float[] near = means.array()[place.nearer()];
        float[] other = means.array()[place.further()];
        float nearWeight = weight * (1 - place.share());
        float otherWeight = weight * place.share();
        if (cell != EVERY_CELL) {
            row[cell] += (nearWeight * near[0] + otherWeight * other[0]) * share(0);
            return;
        }
        for (int k = 0; k < row.length; k++) {
            row[k] += (nearWeight * near[k] + otherWeight * other[k]) * share(k);
        }
    }

    /** Returns the mean of a cell's own cycle at this time, whatever share of it is followed. */
    public float meanAt(long time) {
        CycleBins.Between place = bins.between(time);
        return (1 - place.share()) * means.array()[place.nearer()][0]
                + place.share() * means.array()[place.further()][0];
    }

    /** Returns the distance from the lowest to the highest mean of a cell's own cycle. */
    public float swing() {
        DoubleSummaryStatistics all =
                Arrays.stream(means.array()).mapToDouble(row -> row[0]).summaryStatistics();
        return (float) (all.getMax() - all.getMin());
    }

    /** Adds the pattern as a running mean with this memory would have seen it by the end of the window. */
    void addRecentTo(float[] row, List<Observation> window, float memorySlabs) {
        float[] weights = new float[means.array().length];
        // The weights add up to 1 even where the memory is longer than the window.
        float weight = (float) (1 / memorySlabs / (1 - Math.pow(1 - 1 / memorySlabs, window.size())));
        for (int t = window.size() - 1;
                t >= Math.max(0, window.size() - 6 * memorySlabs);
                t--, weight *= 1 - 1 / memorySlabs) {
            CycleBins.Between place = bins.between(timeOf(window.get(t)));
            weights[place.nearer()] += weight * (1 - place.share());
            weights[place.further()] += weight * place.share();
        }
        float[] mean = new float[shares.array().length];
        for (int bin = 0; bin < means.array().length; bin++) {
            if (weights[bin] > 0) {
                Rows.add(mean, weights[bin], means.array()[bin]);
            }
        }
        for (int n = 0; n < mean.length; n++) {
            row[first() + n] += mean[n] * share(n);
        }
    }

    public boolean isFollowed() {
        return Rows.dot(shares.array(), shares.array()) > 0;
    }

    /** Returns this season on a new grid, unless its cell has left. */
    Optional<Season> mapped(CellMapping mapping) {
        if (cell == EVERY_CELL) {
            return Optional.of(new Season(
                    bins,
                    cell,
                    new SavedArray<>(mapping.over(means.array())),
                    new SavedArray<>(mapping.over(shares.array()))));
        }
        int moved = mapping.destinations().applyAsInt(cell);
        return moved < 0 ? Optional.empty() : Optional.of(new Season(bins, moved, means, shares));
    }
}

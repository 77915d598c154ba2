package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.CycleBins;
import dev.slabwatch.model.internal.baseline.Season;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.OptionalInt;

/**
 * Learns the pattern of one cycle: a day or a week of every cell, or one cell's own cycle of any length. It averages each
 * cell's values in bins of the cycle. After each cycle or more, it checks how well its means so far predicted that cycle,
 * and then takes the cycle into them. A cell follows the means only as far as they have predicted it, so a stream with
 * no such cycle gets none.
 */
public final class CycleFinder {
    private CycleBins bins;
    private int cell;
    private int followed;
    private Means means;
    private Batch batch;
    private Season season;

    private float batchSlabs;

    /** The number of rows, of means and of sums, that are not the shared row of zeros. */
    private int rows;

    /**
     * What the cycles so far have shown.
     *
     * @param values for each bin, each cell's mean deviation there
     * @param cycles for each bin, the number of cycles that its means rest on
     * @param products for each cell, running sums of predicted × actual, predicted² and actual² changes between bins
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Means(float[][] values, float[] cycles, float[][] products) {}

    /**
     * The slabs since the means were last updated. Slabs are numbered from 0 within the batch.
     *
     * @param sums for each bin, each cell's sum of values
     * @param counts for each bin, the number of slabs
     * @param numberSums for each bin, the sum of its slabs' numbers
     * @param offset what turns a deviation into a value relative to the last batch's mean
     * @param lastMiddle the mean number of the last batch's slabs, which is negative, or NaN if there was none
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Batch(float[][] sums, float[] counts, float[] numberSums, float[] offset, float lastMiddle) {
        static Batch empty(int bins, float[] offset, float lastMiddle) {
            return new Batch(new float[bins][], new float[bins], new float[bins], offset, lastMiddle);
        }
    }

    /** What is saved of a finder. Its {@code cell} is that of its {@link Season}.
     *
     * @param followed the number of slabs in a row for which a cell has followed its own cycle, or −1 once that has settled
     */
    public record State(CycleBins bins, int cell, int followed, Means means, Batch batch) {
        /**
         * Returns the pattern that has been found. Each cell's share is the slope of its actual changes on the
         * predicted ones, if the two are well correlated.
         */
        public Season season() {
            float[][] sums = means.products();
            float[] shares = new float[sums[0].length];
            double least =
                    cell == Season.EVERY_CELL ? LearnTuning.LEAST_CYCLE_CORRELATION : LearnTuning.LEAST_OWN_CORRELATION;
            for (int k = 0; k < shares.length; k++) {
                boolean predicted = sums[0][k] > least * Math.sqrt((double) sums[1][k] * sums[2][k]);
                shares[k] = predicted ? Math.min(1, sums[0][k] / sums[1][k]) : 0;
            }
            return new Season(bins, cell, means.values(), shares);
        }
    }

    CycleFinder(State state) {
        this.bins = state.bins();
        this.cell = state.cell();
        this.followed = state.followed();
        this.means = state.means();
        this.batch = state.batch();
        this.season = state.season();
        count();
    }

    /** Starts a finder for one cell or for every cell, which are now at these deviations. */
    static CycleFinder start(CycleBins bins, int cell, float[] level) {
        int count = bins.count();
        float[] offset = new float[level.length];
        Rows.add(offset, -1, level);
        Means means = new Means(new float[count][], new float[count], new float[3][level.length]);
        return new CycleFinder(new State(bins, cell, 0, means, Batch.empty(count, offset, Float.NaN)));
    }

    /** Adds an ordinary slab's deviations from the centres, which must have no gaps and no outliers. */
    void add(long time, float[] all) {
        int bin = bins.bin(time);
        // A cell's own bins may hold one slab each, far from their middle, so the value is moved to the middle.
        float[] deviations = isOwn() ? new float[] {all[cell] - season.meanAt(time) + means.values()[bin][0]} : all;
        if (batch.counts()[bin] == 0) {
            rows++;
            batch.sums()[bin] = new float[deviations.length];
        }
        Rows.add(batch.sums()[bin], 1, deviations);
        Rows.add(batch.sums()[bin], 1, batch.offset());
        batch.numberSums()[bin] += batchSlabs++;
        batch.counts()[bin]++;
        if (isOwn() && followed >= 0) {
            followed = season.shares()[0] > 0 ? followed + 1 : 0;
        }
    }

    /** Takes the batch into the means if it is at least one cycle long, given the time of its last slab. It returns false if a cell's own cycle has failed to keep time before it has settled, as a heap's does. */
    boolean update(long now) {
        float cycles = batchSlabs * (float) bins.interval() / (float) bins.length();
        // The first shift only corrects the length that the search found.
        boolean mustKeepTime = isChecked() && followed >= 0;
        return cycles < 1 || absorbBatch(cycles, now) <= LearnTuning.MOST_SLIP || !mustKeepTime;
    }

    /**
     * Follows a refit, which has moved the centres by these deviations and may have changed the grid. It returns false if
     * the finder's one cell has left.
     */
    boolean follow(CellMapping mapping, float[] centreMoves) {
        if (!mapping.isIdentity() && isOwn()) {
            cell = mapping.destinations().applyAsInt(cell);
            if (cell < 0) {
                return false;
            }
            season = state().season();
        } else if (!mapping.isIdentity()) {
            means = new Means(mapping.over(means.values()), means.cycles(), mapping.over(means.products()));
            batch = new Batch(
                    mapping.over(batch.sums()),
                    batch.counts(),
                    batch.numberSums(),
                    mapping.over(batch.offset()),
                    batch.lastMiddle());
            season = state().season();
            count();
        }
        Rows.add(batch.offset(), 1, isOwn() ? new float[] {centreMoves[cell]} : centreMoves);
        return true;
    }

    /**
     * Takes a cell's own cycle, which has just been found, out of the slabs up to {@code now}. Otherwise the cell would
     * later follow that cycle twice. If it follows these means already, its own cycle is only what they leave.
     */
    void yieldTo(Season own, Observation now) {
        int k = own.cell();
        if (season.shares()[k] > 0) {
            return;
        }
        float perCycle = (float) bins.length() / (float) bins.interval();
        float[] taken = new float[bins.count()];
        for (int back = 0; back < MemoryTuning.LONG_MEMORY_SLABS; back++) {
            long ago = back * bins.interval();
            int bin = bins.bin(season.timeOf(now) - ago);
            float value = own.meanAt(own.timeOf(now) - ago);
            if (back < batchSlabs && batch.counts()[bin] > 0) {
                batch.sums()[bin][k] -= value;
            } else if (back >= batchSlabs && back - batchSlabs < means.cycles()[bin] * perCycle) {
                taken[bin] += value * bins.count() / (means.cycles()[bin] * perCycle);
            }
        }
        // The model in use shares these means, but its share of this cell's is 0.
        for (int bin = 0; bin < taken.length; bin++) {
            means.values()[bin][k] -= taken[bin];
        }
    }

    /** Returns the number of slabs for which an own cycle has been followed, the first time that this is enough to settle it. */
    OptionalInt settle() {
        int slabs = followed;
        if (slabs
                < Math.max(LearnTuning.SETTLING_SLABS, LearnTuning.SETTLING_CYCLES * bins.length() / bins.interval())) {
            return OptionalInt.empty();
        }
        followed = -1;
        return OptionalInt.of(slabs);
    }

    boolean isOwn() {
        return cell != Season.EVERY_CELL;
    }

    /** Says whether the means have been checked against a later cycle. */
    boolean isChecked() {
        return means.products()[1][0] + means.products()[2][0] > 0;
    }

    Season season() {
        return season;
    }

    long bytes() {
        return 20L * bins.count() + (rows + 7L) * (16 + (long) Float.BYTES * batch.offset().length);
    }

    State state() {
        return new State(bins, cell, followed, means, batch);
    }

    /** Returns the share of a cycle by which the batch came early or late. */
    private double absorbBatch(float cycles, long now) {
        int[] seen = Sampling.where(bins.count(), bin -> batch.counts()[bin] > 0);
        float[][] latest = new float[bins.count()][batch.offset().length];
        float[] rise = new float[batch.offset().length];
        float middle = 0;
        for (int bin : seen) {
            Rows.add(latest[bin], 1 / batch.counts()[bin], batch.sums()[bin]);
            Rows.add(rise, 1f / seen.length, latest[bin]);
            Rows.add(rise, -1f / seen.length, means.values()[bin]);
            middle += meanNumber(bin) / seen.length;
        }
        // The rise since the last batch is taken off as a straight line, or steady growth would look like a cycle.
        for (int bin : seen) {
            float slope =
                    Float.isNaN(batch.lastMiddle()) ? 0 : (meanNumber(bin) - middle) / (middle - batch.lastMiddle());
            Rows.add(latest[bin], -1 - slope, rise);
        }
        checkPrediction(latest, seen, cycles);
        double slip = 0;
        if (isOwn()) {
            Retiming retiming = Retiming.of(bins, means, latest, seen, this::meanNumber);
            slip = Math.abs(retiming.ahead()) / bins.count();
            bins = retiming.apply(cycles, now);
        }
        means = new Means(blended(latest, seen, cycles), means.cycles(), means.products());
        Rows.add(batch.offset(), -1, rise);
        batch = Batch.empty(bins.count(), batch.offset(), middle - batchSlabs);
        season = state().season();
        count();
        return slip;
    }

    /** Counts the batch's slabs and the rows in use. The bins that have seen nothing get one shared row of zeros. */
    private void count() {
        float[] zeros = new float[batch.offset().length];
        batchSlabs = 0;
        rows = 0;
        for (int bin = 0; bin < bins.count(); bin++) {
            batchSlabs += batch.counts()[bin];
            rows += (batch.counts()[bin] > 0 ? 1 : 0) + (means.cycles()[bin] > 0 ? 1 : 0);
            batch.sums()[bin] = batch.counts()[bin] > 0 ? batch.sums()[bin] : zeros;
            means.values()[bin] = means.cycles()[bin] > 0 ? means.values()[bin] : zeros;
        }
    }

    /**
     * Adds to the running sums how well the means predicted the latest cycles. A cell that has left its pattern far
     * further than it usually does, as in a day-long outage, has those cycles shrunk towards its means by Huber's weight.
     */
    private void checkPrediction(float[][] latest, int[] seen, float cycles) {
        float[][] products = means.products();
        float[][] own = products(latest, seen);
        float known = Math.min(means.cycles()[seen[0]] - cycles, LearnTuning.REMEMBERED_CYCLES);
        float[] unshrunk = new float[own[0].length];
        boolean shrunk = false;
        for (int k = 0; known >= LearnTuning.LEAST_ROBUST_CYCLES * cycles && k < unshrunk.length; k++) {
            float usual = LearnTuning.ODD_CYCLE_FACTOR * misfit(products, k) * cycles / known;
            if (misfit(own, k) > usual && usual > 0) {
                float weight = (float) Math.sqrt(usual / misfit(own, k));
                // What is usual still grows by the weighted misfit, so that a pattern that has changed is soon learned.
                unshrunk[k] = (weight - weight * weight) * misfit(own, k);
                shrunk = true;
                for (int bin : seen) {
                    latest[bin][k] += (1 - weight) * (means.values()[bin][k] - latest[bin][k]);
                }
            }
        }
        own = shrunk ? products(latest, seen) : own;
        Rows.add(own[2], 1, unshrunk);
        for (int n = 0; n < products.length; n++) {
            Rows.add(products[n], -Math.min(1, cycles / LearnTuning.REMEMBERED_CYCLES), products[n]);
            Rows.add(products[n], 1, own[n]);
        }
    }

    /**
     * Compares the changes between bins that the means predicted with those that happened, as {@link Means#products}
     * does. A slow wander hardly shows in changes.
     */
    private float[][] products(float[][] latest, int[] seen) {
        float[][] products = new float[3][batch.offset().length];
        double binsPerSlab = (double) bins.interval() * bins.count() / (double) bins.length();
        int lag = (int) Math.max(1, Math.min(bins.count() / 4, Math.round(LearnTuning.CYCLE_LAG_SLABS * binsPerSlab)));
        for (int bin : seen) {
            int other = (bin + lag) % bins.count();
            if (batch.counts()[other] > 0 && means.cycles()[bin] > 0 && means.cycles()[other] > 0) {
                float[] predicted = difference(means.values()[bin], means.values()[other]);
                float[] actual = difference(latest[bin], latest[other]);
                Rows.addProduct(products[0], predicted, actual);
                Rows.addProduct(products[1], predicted, predicted);
                Rows.addProduct(products[2], actual, actual);
            }
        }
        return products;
    }

    /** Returns the sum of the squared errors of cell k's predicted changes. */
    private static float misfit(float[][] products, int k) {
        return products[2][k] - 2 * products[0][k] + products[1][k];
    }

    /** Returns new means, since the model in use still shares the old ones. */
    private float[][] blended(float[][] latest, int[] seen, float cycles) {
        float[][] values = means.values().clone();
        for (int bin : seen) {
            means.cycles()[bin] =
                    Math.min(means.cycles()[bin] + cycles, Math.max(LearnTuning.REMEMBERED_CYCLES, cycles));
            values[bin] = values[bin].clone();
            Rows.add(values[bin], cycles / means.cycles()[bin], difference(latest[bin], values[bin]));
        }
        return values;
    }

    private float meanNumber(int bin) {
        return batch.numberSums()[bin] / batch.counts()[bin];
    }

    private static float[] difference(float[] a, float[] b) {
        return Rows.sum(1, a, -1, b);
    }
}

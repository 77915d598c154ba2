package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.CycleBins;
import dev.slabwatch.model.internal.baseline.Season;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.Arrays;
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

    /** For each bin, each cell's mean deviation there. The model in use shares these rows. */
    private float[][] means;

    /** For each bin, the number of cycles that its means rest on. */
    private final float[] known;

    private CycleSkill skill;
    private CycleBatch batch;
    private Season season;

    /** The number of bins that have means. To save heap, the others share one row of zeros. */
    private int binsKnown;

    /**
     * What is saved of a finder. Its {@code cell} is that of its {@link Season}.
     *
     * @param followed the number of slabs in a row for which a cell has followed its own cycle, or −1 once that has settled
     */
    public record State(
            CycleBins bins,
            int cell,
            int followed,
            SavedArray<float[][]> means,
            SavedArray<float[]> known,
            SavedArray<float[][]> skill,
            CycleBatch.State batch) {
        /** Returns the pattern that has been found. */
        public Season season() {
            double least =
                    cell == Season.EVERY_CELL ? LearnTuning.LEAST_CYCLE_CORRELATION : LearnTuning.LEAST_OWN_CORRELATION;
            return new Season(bins, cell, means, new SavedArray<>(new CycleSkill(skill.array()).shares(least)));
        }
    }

    CycleFinder(State state) {
        this.bins = state.bins();
        this.cell = state.cell();
        this.followed = state.followed();
        this.means = state.means().array();
        this.known = state.known().array();
        this.skill = new CycleSkill(state.skill().array());
        this.batch = new CycleBatch(state.batch());
        renewSeason();
    }

    /** Starts a finder for one cell or for every cell, which are now at these deviations. */
    static CycleFinder start(CycleBins bins, int cell, float[] level) {
        float[] offset = new float[level.length];
        Rows.add(offset, -1, level);
        return new CycleFinder(new State(
                bins,
                cell,
                0,
                new SavedArray<>(new float[bins.count()][level.length]),
                new SavedArray<>(new float[bins.count()]),
                CycleSkill.unknown(level.length).state(),
                CycleBatch.empty(bins.count(), offset, Float.NaN).state()));
    }

    /** Adds an ordinary slab's deviations from the centres, which must have no gaps and no outliers. */
    void add(long time, float[] deviations) {
        int bin = bins.bin(time);
        // A cell's own bins may hold one slab each, far from their middle, so the value is moved to the middle.
        batch.add(bin, isOwn() ? new float[] {deviations[cell] - season.meanAt(time) + means[bin][0]} : deviations);
        if (isOwn() && followed >= 0) {
            followed = season.share(0) > 0 ? followed + 1 : 0;
        }
    }

    /** Takes the batch into the means if it is at least one cycle long, given the time of its last slab. It returns false if a cell's own cycle has failed to keep time before it has settled, as a heap's does. */
    boolean update(long now) {
        float cycles = batch.slabs() * (float) bins.interval() / (float) bins.length();
        // The first shift only corrects the length that the search found.
        boolean mustKeepTime = isChecked() && followed >= 0;
        return cycles < 1 || absorbBatch(cycles, now) <= MemoryTuning.JITTER_SHARE || !mustKeepTime;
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
            renewSeason();
        } else if (!mapping.isIdentity()) {
            means = mapping.over(means);
            skill = skill.mapped(mapping);
            batch = batch.mapped(mapping);
            renewSeason();
        }
        batch.follow(isOwn() ? new float[] {centreMoves[cell]} : centreMoves);
        return true;
    }

    /**
     * Takes a cell's own cycle, which has just been found, out of the slabs up to {@code now}. Otherwise the cell would
     * later follow that cycle twice. If it follows these means already, its own cycle is only what they leave.
     */
    void yieldTo(Season own, Observation now) {
        int k = own.cell();
        if (season.share(k) > 0) {
            return;
        }
        float perCycle = (float) bins.length() / (float) bins.interval();
        float[] taken = new float[bins.count()];
        for (int back = 0; back < MemoryTuning.LONG_MEMORY_SLABS; back++) {
            long ago = back * bins.interval();
            int bin = bins.bin(season.timeOf(now) - ago);
            float value = own.meanAt(own.timeOf(now) - ago);
            if (back < batch.slabs() && batch.has(bin)) {
                batch.subtract(bin, k, value);
            } else if (back >= batch.slabs() && back - batch.slabs() < known[bin] * perCycle) {
                taken[bin] += value * bins.count() / (known[bin] * perCycle);
            }
        }
        // The model in use shares these means, but its share of this cell's is 0.
        for (int bin = 0; bin < taken.length; bin++) {
            means[bin][k] -= taken[bin];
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
        return skill.isChecked();
    }

    Season season() {
        return season;
    }

    long bytes() {
        return 20L * bins.count() + (binsKnown + batch.rows() + 7L) * (16 + (long) Float.BYTES * cells());
    }

    State state() {
        return new State(
                bins, cell, followed, new SavedArray<>(means), new SavedArray<>(known), skill.state(), batch.state());
    }

    private int cells() {
        return means[0].length;
    }

    /** Returns the share of a cycle by which the batch came early or late. */
    private double absorbBatch(float cycles, long now) {
        int[] seen = batch.seen();
        float[] rise = batch.riseOver(means);
        float[][] latest = batch.meansWithout(rise);
        skill.blend(Math.min(1, cycles / LearnTuning.REMEMBERED_CYCLES), skillOn(latest, seen));
        double slip = 0;
        if (isOwn()) {
            Retiming retiming = Retiming.of(bins, means, known, latest, batch);
            slip = Math.abs(retiming.ahead()) / bins.count();
            bins = retiming.apply(cycles, now);
        }
        blend(latest, seen, cycles);
        batch = batch.next(rise);
        renewSeason();
        return slip;
    }

    private void renewSeason() {
        float[] zeros = new float[cells()];
        Arrays.setAll(means, bin -> known[bin] > 0 ? means[bin] : zeros);
        binsKnown = Sampling.where(known.length, bin -> known[bin] > 0).length;
        season = state().season();
    }

    /** Returns how well the means predict these values alone. */
    private CycleSkill skillOn(float[][] latest, int[] seen) {
        CycleSkill shown = CycleSkill.unknown(cells());
        double binsPerSlab = (double) bins.interval() * bins.count() / (double) bins.length();
        int lag = (int) Math.max(1, Math.min(bins.count() / 4, Math.round(LearnTuning.CYCLE_LAG_SLABS * binsPerSlab)));
        for (int bin : seen) {
            int other = (bin + lag) % bins.count();
            if (batch.has(other) && known[bin] > 0 && known[other] > 0) {
                shown.observe(difference(means[bin], means[other]), difference(latest[bin], latest[other]));
            }
        }
        return shown;
    }

    /** Moves the means towards the latest cycles. They get new rows, since the model in use still shares the old ones. */
    private void blend(float[][] latest, int[] seen, float cycles) {
        means = means.clone();
        for (int bin : seen) {
            known[bin] = Math.min(known[bin] + cycles, Math.max(LearnTuning.REMEMBERED_CYCLES, cycles));
            means[bin] = means[bin].clone();
            Rows.add(means[bin], cycles / known[bin], difference(latest[bin], means[bin]));
        }
    }

    private static float[] difference(float[] a, float[] b) {
        return Rows.sum(1, a, -1, b);
    }
}

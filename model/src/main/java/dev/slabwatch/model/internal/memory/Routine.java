package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.CycleBins;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Each cell's habit by time of day: the two largest forecast errors that it has had on different days in each bin of
 * the day. An error that has come at this time before, such as a nightly job's, is excused. It is then kept out of the
 * cell's general {@link Envelope}s, so the same error at another time still alerts.
 *
 * <p>Sizes are kept as one-byte logarithms, with four steps to a doubling. They sink by three steps in two days, so a
 * routine outlasts a weekend and is forgotten within weeks.
 */
public final class Routine {
    /** The bits of a float below its exponent and the first two of its fraction. */
    private static final int DROPPED_BITS = 21;

    /** The remaining bits of 2⁻³², which is the size that code 0 stands for. */
    private static final int LEAST_CODE = (127 - 32) << 2;

    private final CycleBins bins;
    private final int cells;
    private final byte[] largest;
    private final byte[] second;
    private final float[] visits;
    private Visit open;
    private Visit previous;

    /**
     * The largest rise and the largest drop of each cell during one pass through a bin. The bin is −1 for none.
     */
    public record Visit(int bin, SavedArray<float[]> rises, SavedArray<float[]> drops) {
        static Visit empty(int bin, int cells) {
            return new Visit(bin, new SavedArray<>(new float[cells]), new SavedArray<>(new float[cells]));
        }

        float[] sizes(boolean rising) {
            return (rising ? rises : drops).array();
        }
    }

    /**
     * What is saved of a routine. Both tables hold, for each bin, each cell's rise and then each cell's drop.
     *
     * @param visits the number of days that each bin has seen
     * @param open the visit that is under way
     * @param previous the one before. It joins the tables one bin late, or a fault would excuse itself as its own
     *     neighbour.
     */
    public record State(
            CycleBins bins,
            SavedArray<byte[]> largest,
            SavedArray<byte[]> second,
            SavedArray<float[]> visits,
            Visit open,
            Visit previous) {}

    Routine(State state) {
        this.bins = state.bins();
        this.cells = state.open().sizes(true).length;
        this.largest = state.largest().array();
        this.second = state.second().array();
        this.visits = state.visits().array();
        this.open = state.open();
        this.previous = state.previous();
    }

    static Routine empty(CycleBins bins, int cells) {
        int size = 2 * cells * bins.count();
        return new Routine(new State(
                bins,
                new SavedArray<>(new byte[size]),
                new SavedArray<>(new byte[size]),
                new SavedArray<>(new float[bins.count()]),
                Visit.empty(-1, cells),
                Visit.empty(-1, cells)));
    }

    CycleBins bins() {
        return bins;
    }

    /**
     * Returns the share of each cell's error that is not routine at this local time, or an empty array if none is
     * routine. What goes beyond a routine error is measured against that error's size.
     */
    float[] unexcused(long time, float[] errors, float[] sigma, float[] habitual) {
        int bin = bins.bin(time);
        // Slight errors are never looked up, which keeps an ordinary slab quick.
        int[] large = visits[bin] == 0 ? new int[0] : Rows.beyond(errors, sigma, Sigmas.SLIGHT);
        if (large.length == 0) {
            return new float[0];
        }
        // A job may start a little early or late, so the nearer neighbour counts too if a bin holds several slabs.
        boolean wide = 2 * bins.interval() * bins.count() <= bins.length();
        int neighbour = wide ? bins.between(time).further() : bin;
        float[] shares = new float[0];
        float[] shared = {sharedSigmas(bin, neighbour, 0, sigma), sharedSigmas(bin, neighbour, errors.length, sigma)};
        for (int k : large) {
            float size = Math.abs(errors[k]);
            int figure = errors[k] > 0 ? k : errors.length + k;
            float usual = MemoryTuning.ROUTINE_MARGIN
                    * Math.max(
                            Math.max(usual(bin, figure), usual(neighbour, figure)),
                            shared[errors[k] > 0 ? 0 : 1] * sigma[k]);
            float unit = MemoryTuning.LEAST_ROUTINE_SIGMAS * sigma[k];
            float least = Math.max(unit, MemoryTuning.ROUTINE_OVER_HABIT * habitual[k]);
            if (usual > least && usual > MemoryTuning.ROUTINE_OVER_DAY * typical(bin, figure)) {
                shares = shares.length == 0 ? Rows.filled(errors.length, 1) : shares;
                shares[k] = unexcused(size, usual, sigma[k]);
            }
        }
        return shares;
    }

    /** Returns the share that counts of an error of this size, where one of the {@code usual} size is ordinary. */
    static float unexcused(float size, float usual, float sigma) {
        return Math.max(MemoryTuning.BAND_SHARE, 1 - usual / size)
                * (MemoryTuning.LEAST_ROUTINE_SIGMAS * sigma)
                / usual;
    }

    /** Takes in a slab's forecast errors, with NaN for the cells that are not judged. */
    void learn(long time, float[] errors) {
        int bin = bins.bin(time);
        if (bin != open.bin()) {
            close(previous);

            previous = open;
            open = Visit.empty(bin, errors.length);
        }
        Rows.extend(open.sizes(true), 1, errors);
        Rows.extend(open.sizes(false), -1, errors);
    }

    /** Forgets cell k's rises, or else its drops, of up to this size at every time of day. */
    void forget(int k, boolean rises, float most) {
        for (int at = rises ? k : cells + k; at < largest.length; at += 2 * cells) {
            largest[at] = (largest[at] & 0xff) > code(most) ? largest[at] : 0;
            second[at] = (second[at] & 0xff) > code(most) ? second[at] : 0;
        }
        for (Visit visit : List.of(open, previous)) {
            float[] sizes = visit.sizes(rises);
            sizes[k] = sizes[k] > most ? sizes[k] : 0;
        }
    }

    /** Returns this routine on a new grid. The last two visits are dropped. */
    Routine mapped(CellMapping mapping) {
        int[] origins = Objects.requireNonNull(mapping.origins());
        Routine next = empty(bins, origins.length);
        for (int row = 0; row < 2 * bins.count(); row++) {
            for (int k = 0; k < origins.length; k++) {
                if (origins[k] >= 0) {
                    next.largest[row * origins.length + k] = largest[row * cells + origins[k]];
                    next.second[row * origins.length + k] = second[row * cells + origins[k]];
                }
            }
        }
        System.arraycopy(visits, 0, next.visits, 0, visits.length);

        return next;
    }

    long bytes() {
        return 2L * largest.length + (long) Float.BYTES * (4 * cells + visits.length);
    }

    State state() {
        return new State(
                bins, new SavedArray<>(largest), new SavedArray<>(second), new SavedArray<>(visits), open, previous);
    }

    /** Returns the routine error of the median cell, in σ. What most cells do at this time, any cell may. */
    private float sharedSigmas(int bin, int neighbour, int firstFigure, float[] sigma) {
        double[] errors = new double[Math.min(sigma.length, MemoryTuning.ROUTINE_SAMPLE)];
        for (int n = 0; n < errors.length; n++) {
            int k = (int) ((long) n * sigma.length / errors.length);
            errors[n] = Float.isNaN(sigma[k])
                    ? 0
                    : Math.max(usual(bin, firstFigure + k), usual(neighbour, firstFigure + k)) / sigma[k];
        }
        return (float) Quantiles.inPlace(errors, errors.length, 0.5);
    }

    /** Returns the median of a figure's routine errors at a few other times of day. */
    private float typical(int bin, int figure) {
        double[] errors = new double[MemoryTuning.ROUTINE_SAMPLE];
        Arrays.setAll(errors, n -> usual((bin + (n + 1) * bins.count() / (errors.length + 1)) % bins.count(), figure));
        return (float) Quantiles.inPlace(errors, errors.length, 2 / 3.0);
    }

    /** An error must have come on two days, unless the stream is too young for that to say much. */
    private float usual(int bin, int figure) {
        int code = (visits[bin] > MemoryTuning.YOUNG_ROUTINE_DAYS ? second : largest)[2 * bin * cells + figure] & 0xff;
        return Float.intBitsToFloat((code + LEAST_CODE) << DROPPED_BITS);
    }

    /** Takes a visit into the tables. */
    private void close(Visit visit) {
        if (visit.bin() < 0) {
            return;
        }
        int fade = (int) visits[visit.bin()]++ % 2 + 1;
        close(visit.sizes(true), 2 * visit.bin() * cells, fade);
        close(visit.sizes(false), (2 * visit.bin() + 1) * cells, fade);
    }

    private void close(float[] sizes, int from, int fade) {
        for (int figure = 0, at = from; figure < sizes.length; figure++, at++) {
            int code = code(sizes[figure]);
            int first = Math.max(0, (largest[at] & 0xff) - fade);
            second[at] = (byte) Math.max(Math.max(0, (second[at] & 0xff) - fade), Math.min(first, code));
            largest[at] = (byte) Math.max(first, code);
        }
    }

    private static int code(float size) {
        return Math.min(0xff, (Float.floatToRawIntBits(Math.abs(size)) >> DROPPED_BITS) + 1 - LEAST_CODE);
    }
}

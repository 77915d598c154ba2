package dev.slabwatch.model.internal.baseline;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Values;
import dev.slabwatch.model.internal.vector.VectorCells;
import dev.slabwatch.model.settings.DetectorSettings.Transform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What is usual for each cell. It turns values into <em>deviations</em>, (transform(value) − centre) × gain / factor,
 * and back. The centre is subtracted in double precision, and the gain brings a typical deviation near 1, so the later
 * steps can work in single precision.
 *
 * @param gain a power of two
 * @param centres each cell's usual value on the transformed scale, or NaN for a cell that has not been seen yet
 * @param factors for each cell, how many times larger its unit is than the stream's. It is empty if all are 1.
 * @param shifts the lasting changes that happened after the oldest slab in the window
 * @param cycle the stream's cycle, which adds a usual deviation for each phase
 */
public record Baseline(
        Scale scale,
        double gain,
        SavedArray<double[]> centres,
        SavedArray<double[]> factors,
        List<Shift> shifts,
        Cycle cycle) {
    /** Deviations are capped here, so that their squares stay finite in single precision. */
    public static final float LARGEST = 0x1p50f;

    /**
     * A lasting change. Slabs before the seq {@code since} are read by what was normal {@code before} it, so that they
     * look like the slabs after it.
     */
    public record Shift(long since, Normals before) {}

    /** Returns the number of cells. */
    public int size() {
        return centres.array().length;
    }

    public double centre(int k) {
        return centres.array()[k];
    }

    public double factor(int k) {
        return factors.array().length == 0 ? 1 : factors.array()[k];
    }

    /** Returns what turns cell k's distance from its centre into a deviation. */
    public double gain(int k) {
        return factors.array().length == 0 ? gain : gain / factors.array()[k];
    }

    /** Returns what is normal for these cells now. */
    public Normals normals(int[] cells) {
        return Normals.of(
                cells,
                IntStream.of(cells).mapToDouble(this::centre).toArray(),
                IntStream.of(cells).mapToDouble(this::factor).toArray());
    }

    /** Returns the deviation that a value has under the n-th of some normals. */
    public float deviation(double value, Normals normals, int n) {
        return deviation(value, normals.centre(n), normals.factor(n));
    }

    /** Returns the deviation that this value has in cell k. */
    public float deviation(int k, double value) {
        return deviation(value, centre(k), factor(k));
    }

    private float deviation(double value, double from, double factor) {
        return Rows.clip((float) ((scale.apply(value) - from) * (gain / factor)), LARGEST);
    }

    /** Returns this baseline with the chosen cells centred on their medians in these slabs. */
    public Baseline centredOn(List<Cells> slabs, IntPredicate chosen) {
        int first = 0;
        while (first < size() && !chosen.test(first)) {
            first++;
        }
        double[] changed = first < size() ? centres.array().clone() : centres.array();
        double[] values = new double[slabs.size()];
        for (int k = first; k < changed.length; k++) {
            if (chosen.test(k)) {
                int count = 0;
                for (Cells slab : slabs) {
                    values[count] = slab.get(k);
                    count += Double.isNaN(values[count]) ? 0 : 1;
                }
                changed[k] = scale.apply(Quantiles.inPlace(values, count, 0.5));
            }
        }
        return new Baseline(scale, gain, new SavedArray<>(changed), factors, shifts, cycle);
    }

    /** Returns each centre times the gain. Single precision is enough for these when a slab's values are bytes. */
    public float[] offsets() {
        float[] offsets = new float[size()];
        for (int k = 0; k < offsets.length; k++) {
            offsets[k] = (float) (centre(k) * gain(k));
        }
        return offsets;
    }

    /** Returns the deviations of the slab with this seq; NaN where it is missing or the cell has no centre. */
    public float[] deviations(Cells cells, long seq, float[] offsets) {
        float[] deviations = new float[size()];
        if (cells instanceof Cells.Bytes bytes && scale.transform() == Transform.NONE) {
            deviations(bytes.values(), offsets, deviations);
        } else {
            deviations(Values.listed(cells), deviations);
        }
        for (int k = 0; k < factors.array().length; k++) {
            deviations[k] = factor(k) == 1 ? deviations[k] : deviation(k, cells.get(k));
        }
        for (int s = shifts.size() - 1; s >= 0; s--) {
            Normals before = shifts.get(s).before();
            for (int n = 0; seq < shifts.get(s).since() && n < before.size(); n++) {
                deviations[before.cell(n)] = deviation(cells.get(before.cell(n)), before, n);
            }
        }
        return deviations;
    }

    private void deviations(byte[] values, float[] offsets, float[] out) {
        for (int k = VECTOR ? VectorCells.ofBytes(values, (float) gain, offsets, out) : 0; k < out.length; k++) {
            out[k] = (values[k] & 0xff) * (float) gain - offsets[k];
        }
    }

    private void deviations(double[] values, float[] out) {
        int done = switch (VECTOR ? scale.transform() : Transform.AUTO) {
            case NONE -> VectorCells.ofValues(values, centres.array(), gain, LARGEST, out);
            case SQRT -> VectorCells.ofRoots(values, Scale.OFFSET, centres.array(), gain, LARGEST, out);
            default -> 0;
        };
        for (int k = done; k < out.length; k++) {
            out[k] = Rows.clip((float) ((scale.apply(values[k]) - centre(k)) * gain), LARGEST);
        }
    }

    /** Returns the value, in the user's units, that has this deviation in cell k. */
    public double value(int k, double deviation) {
        // The gain is a power of two, so this is exact, and a loop over a frame is spared a division per cell.
        double value = scale.undo(centre(k) + deviation * (1 / gain) * factor(k));
        return scale.isCounts() && centre(k) >= 0 ? Math.max(0, value) : value;
    }

    /** Returns this baseline with each centre moved by a deviation; an empty array moves none. */
    public Baseline moved(float[] by) {
        if (by.length == 0) {
            return this;
        }
        double[] changed = new double[size()];
        for (int k = 0; k < changed.length; k++) {
            changed[k] = moved(centre(k), by[k], factor(k));
        }
        List<Shift> following = new ArrayList<>();
        for (Shift shift : shifts) {
            Normals old = shift.before();
            double[] before = new double[old.size()];
            Arrays.setAll(before, n -> moved(old.centre(n), by[old.cell(n)], old.factor(n)));
            following.add(new Shift(shift.since(), new Normals(old.cells(), new SavedArray<>(before), old.factors())));
        }
        return new Baseline(scale, gain, new SavedArray<>(changed), factors, following, cycle);
    }

    private double moved(double from, float deviation, double factor) {
        double moved = from + deviation * (1 / gain) * factor;
        return Double.isInfinite(moved) ? Math.copySign(Double.MAX_VALUE, moved) : moved;
    }

    /** Returns this baseline after some cells have taken on new normals, from the slab {@code since} on. */
    public Baseline shifted(long since, Normals next) {
        double[] changed = centres.array().clone();
        double[] units = new double[size()];
        Arrays.setAll(units, this::factor);
        for (int n = 0; n < next.size(); n++) {
            changed[next.cell(n)] = next.centre(n);
            units[next.cell(n)] = next.factor(n);
        }
        List<Shift> more = new ArrayList<>(shifts);
        more.add(new Shift(since, normals(next.cells().array())));
        return new Baseline(scale, gain, new SavedArray<>(changed), new SavedArray<>(unlessAllOne(units)), more, cycle);
    }

    /** Returns factors as a baseline holds them, where NaN stands for 1. */
    public static double[] unlessAllOne(double[] factors) {
        double[] known = DoubleStream.of(factors)
                .map(factor -> Double.isNaN(factor) ? 1 : factor)
                .toArray();
        return DoubleStream.of(known).allMatch(factor -> factor == 1) ? new double[0] : known;
    }

    /** Returns this baseline with another cycle. */
    public Baseline with(Cycle next) {
        return new Baseline(scale, gain, centres, factors, shifts, next);
    }

    /** Returns how far each centre is above another, as a deviation. It is 0 where either is unknown. */
    public float[] centresAbove(double[] others) {
        float[] distances = new float[size()];
        for (int k = 0; k < distances.length; k++) {
            distances[k] = Rows.clip((float) ((centre(k) - others[k]) * gain(k)), LARGEST);
        }
        Rows.zeroMissing(distances);
        return distances;
    }

    /** Returns how far each centre is above an earlier baseline's, or 0 where the cell's unit has changed with it. */
    public float[] shiftsFrom(Baseline earlier) {
        float[] shifts = centresAbove(earlier.centres.array());
        for (int k = 0; k < shifts.length; k++) {
            shifts[k] = factor(k) == earlier.factor(k) ? shifts[k] : 0;
        }
        return shifts;
    }

    /**
     * Returns this baseline on a new grid, without the shifts that happened before the slab with seq {@code oldest}.
     */
    public Baseline mapped(CellMapping mapping, long oldest) {
        IntUnaryOperator destinations = shifts.isEmpty() ? k -> k : mapping.destinations();
        return new Baseline(
                scale,
                gain,
                new SavedArray<>(mapping.over(centres.array())),
                factors.array().length == 0 ? factors : new SavedArray<>(unlessAllOne(mapping.over(factors.array()))),
                shifts.stream()
                        .filter(shift -> shift.since() > oldest)
                        .map(shift -> new Shift(shift.since(), shift.before().mapped(destinations)))
                        .toList(),
                cycle.mapped(mapping));
    }
}

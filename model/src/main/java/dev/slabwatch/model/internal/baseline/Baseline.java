package dev.slabwatch.model.internal.baseline;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Values;
import dev.slabwatch.model.internal.vector.VectorCells;
import dev.slabwatch.model.settings.DetectorSettings.Transform;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * What is usual for each cell. It turns values into <em>deviations</em>, (transform(value) − centre) × gain, and back.
 * The centre is subtracted in double precision, and the gain brings a typical deviation near 1, so the later steps can
 * work in single precision.
 *
 * @param gain a power of two
 * @param centre each cell's usual value on the transformed scale, or NaN for a cell that has not been seen yet
 * @param shifts the lasting changes of level that happened after the oldest slab in the window
 * @param cycle the stream's cycle, which adds a usual deviation for each phase
 */
@SuppressWarnings("ArrayRecordComponent")
public record Baseline(Scale scale, double gain, double[] centre, List<Shift> shifts, Cycle cycle) {
    /** Deviations are capped here, so that their squares stay finite in single precision. */
    public static final float LARGEST = 0x1p50f;

    /**
     * A lasting change of level. Slabs before the seq {@code since} are read with {@code offset} added, as if the level
     * had always been the new one.
     */
    public record Shift(long since, float[] offset) {}

    /** Returns this baseline with the chosen cells centred on their medians in these slabs. */
    public Baseline centredOn(List<Cells> slabs, IntPredicate chosen) {
        int first = 0;
        while (first < centre.length && !chosen.test(first)) {
            first++;
        }
        double[] changed = first < centre.length ? centre.clone() : centre;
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
        return new Baseline(scale, gain, changed, shifts, cycle);
    }

    /** Returns each centre times the gain. Single precision is enough for these when a slab's values are bytes. */
    public float[] offsets() {
        float[] offsets = new float[centre.length];
        for (int k = 0; k < offsets.length; k++) {
            offsets[k] = (float) (centre[k] * gain);
        }
        return offsets;
    }

    /** Returns the deviations of the slab with this seq; NaN where it is missing or the cell has no centre. */
    public float[] deviations(Cells cells, long seq, float[] offsets) {
        float[] deviations = new float[centre.length];
        if (cells instanceof Cells.Bytes bytes && scale.transform() == Transform.NONE) {
            deviations(bytes.values(), offsets, deviations);
        } else {
            deviations(Values.listed(cells), deviations);
        }
        for (Shift shift : shifts) {
            if (seq < shift.since()) {
                Rows.add(deviations, 1, shift.offset());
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
            case NONE -> VectorCells.ofValues(values, centre, gain, LARGEST, out);
            case SQRT -> VectorCells.ofRoots(values, Scale.OFFSET, centre, gain, LARGEST, out);
            default -> 0;
        };
        for (int k = done; k < out.length; k++) {
            out[k] = Rows.clip((float) ((scale.apply(values[k]) - centre[k]) * gain), LARGEST);
        }
    }

    /** Returns the value, in the user's units, that has this deviation in cell k. */
    public double value(int k, double deviation) {
        // The gain is a power of two, so this is exact, and a loop over a frame is spared a division per cell.
        double value = scale.undo(centre[k] + deviation * (1 / gain));
        return scale.isCounts() ? Math.max(0, value) : value;
    }

    /** Returns this baseline with each centre moved by a deviation; an empty array moves none. */
    public Baseline moved(float[] by) {
        if (by.length == 0) {
            return this;
        }
        double[] changed = new double[centre.length];
        double unit = 1 / gain;
        for (int k = 0; k < changed.length; k++) {
            double moved = centre[k] + by[k] * unit;
            changed[k] = Double.isInfinite(moved) ? Math.copySign(Double.MAX_VALUE, moved) : moved;
        }
        return new Baseline(scale, gain, changed, shifts, cycle);
    }

    /** Returns this baseline after a lasting change that began with the slab {@code since}. */
    public Baseline shifted(long since, float[] offset) {
        List<Shift> more = new ArrayList<>(shifts);
        more.add(new Shift(since, offset));
        return new Baseline(scale, gain, moved(offset).centre(), more, cycle);
    }

    /** Returns this baseline with another cycle. */
    public Baseline with(Cycle next) {
        return new Baseline(scale, gain, centre, shifts, next);
    }

    /** Returns how far each centre is above another, as a deviation. It is 0 where either is unknown. */
    public float[] centresAbove(double[] others) {
        float[] distances = new float[centre.length];
        for (int k = 0; k < distances.length; k++) {
            distances[k] = Rows.clip((float) ((centre[k] - others[k]) * gain), LARGEST);
        }
        Rows.zeroMissing(distances);
        return distances;
    }

    /**
     * Returns this baseline on a new grid, without the shifts that happened before the slab with seq {@code oldest}.
     */
    public Baseline mapped(CellMapping mapping, long oldest) {
        return new Baseline(
                scale,
                gain,
                mapping.over(centre),
                shifts.stream()
                        .filter(shift -> shift.since() > oldest)
                        .map(shift -> new Shift(shift.since(), mapping.over(shift.offset())))
                        .toList(),
                cycle.mapped(mapping));
    }
}

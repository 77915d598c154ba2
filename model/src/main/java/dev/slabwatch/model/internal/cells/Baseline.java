package dev.slabwatch.model.internal.cells;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import dev.slabwatch.model.internal.vector.VectorCells;
import dev.slabwatch.model.settings.DetectorSettings.Transform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Turns values into deviations, (transform(value) − centre) × gain, and back. The centre is taken off in double
 * precision and the gain brings a typical deviation near 1, so single precision is enough from here on.
 *
 * @param centre per cell, on the transformed scale; NaN for a cell not yet seen
 * @param shifts the lasting changes that became the new normal while older slabs are still in the window
 */
@SuppressWarnings("ArrayRecordComponent")
record Baseline(Scale scale, double gain, double[] centre, List<Shift> shifts) {
    /** Deviations are capped here, so that their squares stay finite in single precision. */
    static final float LARGEST = 0x1p50f;

    /** Slabs before {@code since} are read with {@code offset} added, as if the change had always been there. */
    record Shift(long since, float[] offset) {}

    /** Returns the baseline of these slabs' medians. */
    static Baseline of(Scale scale, List<Cells> slabs, int size) {
        double[] unseen = new double[size];
        Arrays.fill(unseen, Double.NaN);
        double[] centre = new Baseline(scale, 1, unseen, List.of())
                .centredOn(slabs, k -> true)
                .centre();
        double[] sizes = IntStream.range(0, Math.min(size, 1024) * slabs.size())
                .mapToDouble(n -> {
                    int k = (int) ((long) n / slabs.size() * size / Math.min(size, 1024));
                    return Math.abs(scale.apply(slabs.get(n % slabs.size()).get(k)) - centre[k]);
                })
                .filter(deviation -> deviation > 0)
                .toArray();
        double level = Quantiles.median(Arrays.stream(centre).map(Math::abs).toArray());
        boolean moves = sizes.length > Math.min(size, 1024) * slabs.size() / 4;
        double typical = moves || (sizes.length > 0 && !(level > 0)) ? Quantiles.median(sizes) : level;
        return new Baseline(
                scale, typical > 1e-290 ? Math.scalb(1.0, -Math.getExponent(typical)) : 1, centre, List.of());
    }

    /** Returns this baseline with the chosen cells centred on their medians in these slabs. */
    Baseline centredOn(List<Cells> slabs, IntPredicate chosen) {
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
        return new Baseline(scale, gain, changed, shifts);
    }

    /** Returns each centre as a deviation from 0, which is exact enough to take off bytes. */
    float[] offsets() {
        float[] offsets = new float[centre.length];
        for (int k = 0; k < offsets.length; k++) {
            offsets[k] = (float) (centre[k] * gain);
        }
        return offsets;
    }

    /** Returns the deviations of the slab with this seq; NaN where it is missing or the cell has no centre. */
    float[] deviations(Cells cells, long seq, float[] offsets) {
        float[] deviations = new float[centre.length];
        if (cells instanceof Cells.Bytes bytes && scale.transform() == Transform.NONE) {
            deviations(bytes.values(), offsets, deviations);
        } else {
            deviations(values(cells), deviations);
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

    /** Returns the values of cells that are dense or bytes. A dense array is shared. */
    static double[] values(Cells cells) {
        if (cells instanceof Cells.Bytes bytes) {
            double[] values = new double[bytes.values().length];
            Arrays.setAll(values, bytes::get);
            return values;
        }
        return ((Cells.Dense) cells).values();
    }

    /** Returns the value, in the user's units, that has this deviation in cell k. */
    double value(int k, double deviation) {
        // The gain is a power of two, so this is exact, and a loop over a frame is spared a division a cell.
        double value = scale.undo(centre[k] + deviation * (1 / gain));
        return scale.isCounts() ? Math.max(0, value) : value;
    }

    /** Returns this baseline with each centre moved by a deviation; an empty array moves none. */
    Baseline moved(float[] by) {
        if (by.length == 0) {
            return this;
        }
        double[] changed = new double[centre.length];
        double unit = 1 / gain;
        for (int k = 0; k < changed.length; k++) {
            double moved = centre[k] + by[k] * unit;
            changed[k] = Double.isInfinite(moved) ? Math.copySign(Double.MAX_VALUE, moved) : moved;
        }
        return new Baseline(scale, gain, changed, shifts);
    }

    /** Returns this baseline after a lasting change that began with the slab {@code since}. */
    Baseline shifted(long since, float[] offset) {
        List<Shift> more = new ArrayList<>(shifts);
        more.add(new Shift(since, offset));
        return new Baseline(scale, gain, moved(offset).centre(), more);
    }

    /** Returns this baseline on a new grid, without the shifts that no slab from {@code oldest} on needs. */
    Baseline carried(Carry carry, long oldest) {
        return new Baseline(
                scale,
                gain,
                carry.over(centre),
                shifts.stream()
                        .filter(shift -> shift.since() > oldest)
                        .map(shift -> new Shift(shift.since(), carry.over(shift.offset())))
                        .toList());
    }

    void save(StateWriter state) {
        state.texts("baseline.transform", List.of(scale.transform().name()));
        state.doubles("baseline.scale", scale.whole() ? 1 : 0, gain);
        state.doubles("baseline.centre", centre);
        state.longs("baseline.since", shifts.stream().mapToLong(Shift::since).toArray());
        state.rows("baseline.shifts", shifts.stream().map(Shift::offset).toArray(float[][]::new));
    }

    static Baseline load(StateReader state, int size) {
        double[] scale = state.doubles("baseline.scale", 2);
        float[][] offsets = state.rows("baseline.shifts", size);
        long[] since = state.longs("baseline.since", offsets.length);
        return new Baseline(
                new Scale(Transform.valueOf(String.join("", state.texts("baseline.transform"))), scale[0] == 1),
                scale[1],
                state.doubles("baseline.centre", size),
                IntStream.range(0, since.length)
                        .mapToObj(n -> new Shift(since[n], offsets[n]))
                        .toList());
    }
}

package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Packs a window's dense slabs into a quarter of their heap. It makes a new {@link Quantiser} once per window, and more
 * often while the stream is young. A slab that brings a new name stays as it was sent until then.
 */
public final class Packer {
    /** The number of older slabs that, with the latest, show each cell's range. */
    private static final int RANGE_SLABS = 14;

    private final Axes axes;
    private final ModelConfig config;

    /** Those that the window's slabs may be packed with, by {@link Quantiser#since}. */
    private final NavigableMap<Long, Coding> codings = new TreeMap<>();

    /** A quantiser, and the layout that brings a slab's values into its order. */
    private record Coding(Quantiser quantiser, GridLayout layout) {}

    /** The form of the slab that was packed last, which the next one mostly shares. */
    private PackedSlab.@Nullable Form form;

    public Packer(Axes axes, ModelConfig config, List<Quantiser> quantisers) {
        this.axes = axes;
        this.config = config;
        quantisers.forEach(quantiser ->
                codings.put(quantiser.since(), new Coding(quantiser, layout(quantiser.shape(), quantiser.since()))));
    }

    /** Packs what can be packed of a window whose latest {@code added} slabs are new. */
    public void pack(Window window, int added, int windowLength) {
        Observation latest = window.get(window.size() - 1);
        long since = codings.isEmpty() ? 0 : codings.lastKey();
        boolean renews = window.size() >= Quantiser.NOISE_SLABS
                && latest.seq() - since >= Math.min(since, windowLength)
                && suits(latest);
        if (renews) {
            renew(window, latest.seq());
        }
        if (codings.isEmpty() || axes.hasNamesAfter(codings.lastKey())) {
            return;
        }
        Coding coding = codings.lastEntry().getValue();
        for (int n = renews ? 0 : Math.max(0, window.size() - added); n < window.size(); n++) {
            if (suits(window.get(n))
                    && Math.abs(window.get(n).seq() - coding.quantiser().since()) < Integer.MAX_VALUE) {
                window.repack(n, pack(window.get(n), coding));
            }
        }
    }

    /** Returns a slab packed as it was before, by the quantiser with this {@link Quantiser#since}. */
    public Observation repack(Observation slab, long quantiser) {
        Coding coding = codings.get(quantiser);
        if (coding == null || !(slab.cells() instanceof Cells.Dense)) {
            throw new IllegalArgumentException("slab " + slab.seq() + " cannot be packed as the checkpoint says");
        }
        return new Observation(pack(slab, coding), null);
    }

    public List<Quantiser> state() {
        return codings.values().stream().map(Coding::quantiser).toList();
    }

    public long bytes() {
        long bytes = 0;
        for (Coding coding : codings.values()) {
            bytes += coding.quantiser().bytes();
        }
        return bytes;
    }

    /** A slab that has few of the stream's names would grow if it were packed. */
    private boolean suits(Observation slab) {
        return slab.own() instanceof SentSlab
                && slab.cells() instanceof Cells.Dense
                && 4 * slab.shape().cells() >= 3 * axes.shape().cells();
    }

    private PackedSlab pack(Observation slab, Coding coding) {
        Quantiser quantiser = coding.quantiser();
        if (form == null
                || form.quantiser().since() != quantiser.since()
                || !form.traits().equals(slab.own().traits())) {
            form = new PackedSlab.Form(quantiser, slab.own().traits());
        }
        return new PackedSlab(
                form,
                (int) (slab.seq() - quantiser.since()),
                slab.time(),
                quantiser.pack(Values.listed(coding.layout().readAsSent(slab))));
    }

    private void renew(Window window, long seq) {
        GridLayout layout = layout(axes.shape(), seq);
        List<double[]> sample = Sampling.slabs(window, Quantiser.NOISE_SLABS, RANGE_SLABS).stream()
                .map(slab -> Values.listed(layout.readAsSent(slab)))
                .toList();
        double[] earlier = codings.isEmpty()
                ? new double[0]
                : codings.lastEntry().getValue().quantiser().steps().array();
        codings.values().removeIf(coding -> !window.uses(coding.quantiser()));
        codings.put(seq, new Coding(Quantiser.fitted(seq, axes, sample, earlier), layout));
    }

    private GridLayout layout(Shape shape, long seq) {
        return new GridLayout(axes, config, Grid.full(shape), seq);
    }
}

package dev.slabwatch.app.internal.input.intervals;

import com.datadoghq.sketch.ddsketch.DDSketch;
import com.datadoghq.sketch.ddsketch.encoding.ByteArrayInput;
import com.datadoghq.sketch.ddsketch.encoding.GrowingByteArrayOutput;
import com.datadoghq.sketch.ddsketch.mapping.CubicallyInterpolatedMapping;
import com.datadoghq.sketch.ddsketch.mapping.IndexMapping;
import com.datadoghq.sketch.ddsketch.store.SparseStore;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * Estimates percentiles to within 1% of a true value, with a DDSketch. It only counts values in fixed bins, so their order
 * cannot change the result.
 */
final class Percentiles {
    private static final IndexMapping BINS = new CubicallyInterpolatedMapping(0.01);

    /** Sizes beyond this, or under its inverse, share a bin. That bounds a sketch at about 8,000 bins. */
    private static final double LARGEST = 1e18;

    private final DDSketch sketch = new DDSketch(BINS, SparseStore::new, SparseStore::new, 1 / LARGEST);

    /** Reads what {@link #toBytes} wrote. */
    static Percentiles of(byte[] stored) {
        Percentiles read = new Percentiles();
        try {
            read.sketch.decodeAndMergeWith(ByteArrayInput.wrap(stored));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return read;
    }

    void add(double value) {
        sketch.accept(Math.max(-LARGEST, Math.min(LARGEST, value)));
    }

    /** Takes a quantile from 0 to 1. There must have been a value. */
    double at(double quantile) {
        return sketch.getValueAtQuantile(quantile);
    }

    byte[] toBytes() {
        GrowingByteArrayOutput out = GrowingByteArrayOutput.withDefaultInitialCapacity();
        try {
            sketch.encode(out, true);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.trimmedCopy();
    }
}

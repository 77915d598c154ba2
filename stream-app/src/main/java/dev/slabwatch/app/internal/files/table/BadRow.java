package dev.slabwatch.app.internal.files.table;

import dev.slabwatch.app.internal.files.source.Entry;
import dev.slabwatch.model.data.RefusedSlabException;
import java.util.Optional;

/** Carries a row's fault, with its place, out of the code that reads the row. */
final class BadRow extends RuntimeException {
    private final String place;
    private final RefusedSlabException refusal;

    BadRow(String place, RefusedSlabException refusal) {
        super(refusal.getMessage(), refusal, false, false);
        this.place = place;
        this.refusal = refusal;
    }

    Entry entry() {
        return new Entry.Bad(place, Optional.empty(), refusal);
    }
}

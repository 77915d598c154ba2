package dev.slabwatch.app.internal.input.files.table;

import dev.slabwatch.app.internal.input.files.source.FileEntry;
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

    FileEntry entry() {
        return new FileEntry.Bad(place, Optional.empty(), refusal);
    }
}

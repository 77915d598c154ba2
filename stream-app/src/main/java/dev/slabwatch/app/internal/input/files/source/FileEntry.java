package dev.slabwatch.app.internal.input.files.source;

import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import java.util.Optional;

/** One time step of a file: a slab, or the reason why it is not one. */
public sealed interface FileEntry {
    /** Returns where it is, such as {@code calls.jsonl, line 12}. */
    String place();

    /** Returns its bytes in the file, if they are a record as they stand. */
    Optional<byte[]> original();

    /** An entry that is a slab. */
    record Good(String place, Optional<byte[]> original, Slab slab) implements FileEntry {}

    /** An entry that is not. */
    record Bad(String place, Optional<byte[]> original, RefusedSlabException refusal) implements FileEntry {}

    /** Returns the entry for bytes that should be a record. */
    static FileEntry decode(String place, byte[] record, Intake intake) {
        try {
            return new Good(place, Optional.of(record), intake.decode(record));
        } catch (RefusedSlabException e) {
            return new Bad(place, Optional.of(record), e);
        }
    }
}

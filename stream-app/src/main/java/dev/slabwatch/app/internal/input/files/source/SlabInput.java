package dev.slabwatch.app.internal.input.files.source;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** A source as a command sees it: whatever goes wrong with it is a {@link Failure} that says what. */
public interface SlabInput extends SlabSource {
    @Override
    Optional<FileEntry> next();

    /** Returns what the reader has decided or left out so far. */
    List<Notes.Note> notes();

    /** Returns the share that has been read, if the whole is known. */
    default OptionalDouble shareDone() {
        return OptionalDouble.empty();
    }

    @Override
    void close();
}

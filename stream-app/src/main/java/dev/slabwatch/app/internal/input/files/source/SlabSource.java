package dev.slabwatch.app.internal.input.files.source;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;

/** The entries of a file or folder, in order. Only the current one is held in memory. */
public interface SlabSource extends Closeable {
    Optional<FileEntry> next() throws IOException;
}

package dev.slabwatch.app.internal.service.state;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.rocksdb.NativeLibraryLoader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** RocksDB's native code. Left alone, it unpacks to a new temporary file at each start, which a crash leaves behind. */
public final class RocksLibrary {
    private static final Logger LOG = LoggerFactory.getLogger(RocksLibrary.class);

    private RocksLibrary() {}

    /** Loads it from one file in this folder. If code may not run from there, RocksDB later goes its own way. */
    public static void loadIn(Path folder) {
        try {
            NativeLibraryLoader.getInstance()
                    .loadLibrary(
                            Files.createDirectories(folder).toAbsolutePath().toString());
        } catch (IOException | RuntimeException | UnsatisfiedLinkError e) {
            LOG.debug("cannot load RocksDB from {}", folder, e);
        }
    }
}

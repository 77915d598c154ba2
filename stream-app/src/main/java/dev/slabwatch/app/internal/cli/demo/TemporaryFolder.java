package dev.slabwatch.app.internal.cli.demo;

import dev.slabwatch.app.internal.failure.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;

/** A new folder that is deleted, with all that is in it, on closing. */
public final class TemporaryFolder implements AutoCloseable {
    private final Path path;

    public TemporaryFolder() {
        try {
            path = Files.createTempDirectory("slabwatch-demo-");
        } catch (IOException e) {
            throw Failure.of("cannot make a temporary folder (name one with --data-dir)", e);
        }
    }

    public Path path() {
        return path;
    }

    @Override
    public void close() {
        try {
            Utils.delete(path.toFile());
        } catch (IOException e) {
            throw Failure.of("cannot delete " + path, e);
        }
    }
}

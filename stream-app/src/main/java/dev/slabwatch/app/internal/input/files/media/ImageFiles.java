package dev.slabwatch.app.internal.input.files.media;

import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.source.Input;
import dev.slabwatch.app.internal.input.files.source.SlabSource;
import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.model.data.RefusedSlabException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** One image file a slab. */
public final class ImageFiles implements SlabSource {
    private final Iterator<Path> files;
    private final Intake intake;

    public ImageFiles(List<Path> files, Intake intake) {
        this.files = files.iterator();
        this.intake = intake;
    }

    @Override
    public Optional<FileEntry> next() throws IOException {
        if (!files.hasNext()) {
            return Optional.empty();
        }
        Path file = files.next();
        try (Input input = new Input(file)) {
            intake.checkSize(Files.size(file));
            return Optional.of(
                    FileEntry.decode(file.toString(), input.stream().readNBytes(intake.maxRecordBytes() + 1), intake));
        } catch (RefusedSlabException e) {
            return Optional.of(new FileEntry.Bad(file.toString(), Optional.empty(), e));
        }
    }

    @Override
    public void close() {}
}

package dev.slabwatch.app.internal.files.media;

import dev.slabwatch.app.internal.files.source.Entry;
import dev.slabwatch.app.internal.files.source.Input;
import dev.slabwatch.app.internal.files.source.SlabSource;
import dev.slabwatch.app.internal.intake.Intake;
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
    public Optional<Entry> next() throws IOException {
        if (!files.hasNext()) {
            return Optional.empty();
        }
        Path file = files.next();
        try (Input input = new Input(file)) {
            intake.checkSize(Files.size(file));
            return Optional.of(
                    Entry.decode(file.toString(), input.stream().readNBytes(intake.maxRecordBytes() + 1), intake));
        } catch (RefusedSlabException e) {
            return Optional.of(new Entry.Bad(file.toString(), Optional.empty(), e));
        }
    }

    @Override
    public void close() {}
}

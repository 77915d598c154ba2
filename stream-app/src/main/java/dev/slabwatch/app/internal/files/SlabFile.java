package dev.slabwatch.app.internal.files;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.intake.Intake;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.schemas.internal.slab.CellLimit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A user's file or folder of slabs, open for reading. This is the one place that picks a reader. */
public final class SlabFile implements AutoCloseable {
    private final Path path;
    private final Optional<Timetable> timetable;
    private final SlabSource source;
    private long position;

    /** Opens the file, or throws a {@link Failure} that says what is wrong with it. */
    public SlabFile(Path path, Optional<Timetable> timetable, Config config) {
        this.path = path;
        this.timetable = timetable;
        try {
            this.source = open(path, config);
        } catch (IOException e) {
            throw Failure.unreadable(path, e);
        } catch (RefusedSlabException e) {
            throw Failure.badInput(path + ": " + e.getMessage());
        }
    }

    /** Returns the next entry, with a time from the timetable if it has none. A file with no entries is a failure. */
    public Optional<Entry> next() {
        try {
            Optional<Entry> entry = source.next();
            if (entry.isEmpty() && position == 0) {
                throw Failure.badInput(path + " holds no slabs");
            }
            return entry.map(found -> timed(found, position++));
        } catch (IOException e) {
            throw Failure.unreadable(path, e);
        }
    }

    @Override
    public void close() {
        try {
            source.close();
        } catch (IOException e) {
            throw Failure.unreadable(path, e);
        }
    }

    private Entry timed(Entry entry, long step) {
        if (timetable.isPresent()
                && entry instanceof Entry.Good good
                && good.slab().time().isEmpty()) {
            return new Entry.Good(
                    good.place(),
                    Optional.empty(),
                    good.slab().withTime(timetable.get().time(step)));
        }
        return entry;
    }

    private static SlabSource open(Path path, Config config) throws IOException {
        if (!Files.exists(path)) {
            throw new NoSuchFileException(path.toString());
        }
        if (Files.isDirectory(path)) {
            return ImageFiles.inFolder(path, new Intake(config));
        }
        return switch (extension(path)) {
            case "npy" -> new NpyFile(path, new CellLimit(config.get(ServiceSettings.MAX_CELLS)));
            case "jsonl", "ndjson", "json" ->
                new JsonLines(path.toString(), Files.newInputStream(path), new Intake(config));
            case "png", "jpg", "jpeg" -> new ImageFiles(List.of(path), new Intake(config));
            default ->
                throw Failure.badInput(path + " is not a kind of file that Slabwatch reads: give a .npy file,"
                        + " JSON Lines (.jsonl), or a folder of PNG or JPEG images");
        };
    }

    private static String extension(Path path) {
        String name = path.toString().toLowerCase(Locale.ROOT);
        return name.substring(name.lastIndexOf('.') + 1);
    }
}

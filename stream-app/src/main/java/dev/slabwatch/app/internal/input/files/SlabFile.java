package dev.slabwatch.app.internal.input.files;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.source.Input;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.files.source.SlabInput;
import dev.slabwatch.app.internal.input.files.source.SlabSource;
import dev.slabwatch.app.internal.input.files.source.TimeRange;
import dev.slabwatch.app.internal.input.files.spelling.Times;
import dev.slabwatch.model.data.RefusedSlabException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** A user's file, folder or standard input ({@code -}), open for reading a slab at a time. */
public final class SlabFile implements SlabInput {
    private final String name;
    private final Notes notes;
    private final TimeRange range;
    private final Optional<Timetable> timetable;
    private final SlabSource source;

    /** A table with a time column applies the range to its rows; otherwise it is applied here, to slabs. */
    private final boolean filtersSlabs;

    private long position;
    private boolean anyGiven;
    private boolean ended;

    /**
     * Opens the file, or throws a {@link Failure} that says what is wrong with it.
     *
     * @param announce hears each of {@link #notes} as it arises
     */
    public SlabFile(Path path, ReadOptions options, Config config, Consumer<String> announce) {
        ZoneId zone = config.zone();
        ReadOptions.Timing timing = options.timing();
        name = Input.name(path);
        notes = new Notes(announce);
        range = new TimeRange(time("--since", timing.since(), zone), time("--until", timing.until(), zone));
        filtersSlabs = range.isLimited() && options.columns().time().isEmpty();
        timetable = timing.start().isEmpty() && timing.every().isEmpty()
                ? Optional.empty()
                : Optional.of(Timetable.parse(
                        timing.start().orElse("1970-01-01"), timing.every().orElse("1s"), zone));
        try {
            source = new Readers(path, options, range, config, notes).open();
        } catch (IOException e) {
            throw Failure.unreadable(name, e);
        } catch (RefusedSlabException e) {
            throw Failure.badInput(name + ": " + e.getMessage());
        }
    }

    /** Returns the next entry, with a time from the timetable if it has none. A file with no entries is a failure. */
    @Override
    public Optional<FileEntry> next() {
        while (!ended) {
            Optional<FileEntry> entry = read().map(found -> timed(found, position++));
            if (entry.isEmpty()) {
                end();
            } else if (isInRange(entry.get())) {
                anyGiven = true;
                return entry;
            }
        }
        return Optional.empty();
    }

    @Override
    public List<Notes.Note> notes() {
        return notes.all();
    }

    @Override
    public void close() {
        try {
            source.close();
        } catch (IOException e) {
            throw Failure.unreadable(name, e);
        }
    }

    private Optional<FileEntry> read() {
        try {
            return source.next();
        } catch (IOException e) {
            throw Failure.unreadable(name, e);
        } catch (RefusedSlabException e) {
            throw Failure.badInput(name + ": " + e.getMessage());
        }
    }

    private void end() {
        ended = true;
        if (filtersSlabs) {
            range.report("slab", notes);
        }
        if (!anyGiven) {
            throw Failure.badInput(name + " holds no slabs" + (range.isLimited() ? " within --since and --until" : ""));
        }
    }

    private boolean isInRange(FileEntry entry) {
        if (filtersSlabs && entry instanceof FileEntry.Good good) {
            return range.admit(good.slab()
                    .time()
                    .orElseThrow(() -> Failure.badInput(good.place()
                            + " has no time for --since or --until to go by; give --time, or --start and --every")));
        }
        return true;
    }

    private FileEntry timed(FileEntry entry, long step) {
        if (timetable.isPresent()
                && entry instanceof FileEntry.Good good
                && good.slab().time().isEmpty()) {
            return new FileEntry.Good(
                    good.place(),
                    Optional.empty(),
                    good.slab().withTime(timetable.get().time(step)));
        }
        return entry;
    }

    private static OptionalLong time(String flag, Optional<String> text, ZoneId zone) {
        return text.stream().mapToLong(time -> Times.ofFlag(flag, time, zone)).findFirst();
    }
}

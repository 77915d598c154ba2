package dev.slabwatch.app.internal.input.files;

import dev.slabwatch.app.internal.input.files.spelling.Spelling;
import dev.slabwatch.app.internal.input.files.table.Columns;
import java.util.Optional;

/**
 * How to read a file, as the user's flags give it. Times and lengths are still text, since they depend on settings or
 * the file.
 */
public record ReadOptions(
        Optional<Format> format, Timing timing, Columns columns, Spelling spelling, Optional<String> frameLength) {
    public static final ReadOptions DEFAULTS =
            new ReadOptions(Optional.empty(), Timing.UNSTATED, Columns.UNSTATED, Spelling.UNSTATED, Optional.empty());

    /** The values of {@code --start}, {@code --every}, {@code --since} and {@code --until}. */
    public record Timing(
            Optional<String> start, Optional<String> every, Optional<String> since, Optional<String> until) {
        static final Timing UNSTATED =
                new Timing(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
    }
}

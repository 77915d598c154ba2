package dev.slabwatch.app.internal.input.files.source;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.text.Terminal;
import java.util.OptionalLong;

/** The times that {@code --since} and {@code --until} let through, and a count of what they did not. */
public final class TimeRange {
    private final OptionalLong since;
    private final OptionalLong until;
    private long early;
    private long late;

    public TimeRange(OptionalLong since, OptionalLong until) {
        if (since.orElse(Long.MIN_VALUE) >= until.orElse(Long.MAX_VALUE)) {
            throw Failure.badInput("--since must be before --until");
        }
        this.since = since;
        this.until = until;
    }

    public boolean isLimited() {
        return since.isPresent() || until.isPresent();
    }

    /** Says whether the time is in range, and counts it if not. */
    public boolean admit(long time) {
        if (time < since.orElse(Long.MIN_VALUE)) {
            early++;
            return false;
        }
        if (time >= until.orElse(Long.MAX_VALUE)) {
            late++;
            return false;
        }
        return true;
    }

    /** Notes how many rows or slabs were left out. */
    public void report(String noun, Notes notes) {
        since.ifPresent(time -> notes.add("left-out", "--since left out " + Terminal.count(early, noun)));
        until.ifPresent(time -> notes.add("left-out", "--until left out " + Terminal.count(late, noun)));
    }
}

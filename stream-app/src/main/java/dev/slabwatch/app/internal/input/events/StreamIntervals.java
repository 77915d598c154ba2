package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.app.internal.config.Interval;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.model.data.RefusedSlabException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/**
 * One stream's open intervals and progress, kept in step with its stored entries. The stream's clock says when they
 * close.
 */
final class StreamIntervals {
    /** How far clocks may differ, or an event be delayed, for it to count as current. */
    static final long SLACK = 60_000;

    final Interval interval;
    final EventEntries entries;
    final EventClock progress = new EventClock();

    private final String name;
    private final EventRules rules;
    private final Output output;
    private Layout layout;
    private OpenIntervals open;
    private long[] saved;

    StreamIntervals(String name, EventRules rules, EventStore store, Output output) {
        this.name = name;
        this.rules = rules;
        this.interval = rules.layout().intervals();
        this.output = output;
        this.entries = new EventEntries(store, name);
        Optional<Layout> stored = entries.readProgress(progress);
        this.layout = stored.orElse(rules.layout());
        this.saved = stored.isPresent() ? progress.toNumbers() : new long[0];
        this.open = new OpenIntervals(entries, progress, rules, layout, slab -> output.slab(name, slab));
    }

    OpenIntervals open() {
        return open;
    }

    /** Says whether an interval is still running at this time, or has only just ended. */
    boolean isCurrent(long number, long now) {
        return now < interval.start(number + 1) + rules.grace() + rules.closeAfter() + SLACK;
    }

    /** Adds an event to its cell, or refuses it if no slab could hold it. */
    void count(Event event, EventRecord record, long now) {
        long number = interval.number(event.time());
        try {
            open.add(number, event);
            progress.witnesses = Math.min(2, progress.witnesses + 1);
            progress.live = isCurrent(number, now);
            output.counted(name);
        } catch (RefusedSlabException e) {
            output.refused(name, record, Refusal.of(name, e));
        }
    }

    void refuseAsLate(Event event, EventRecord record) {
        output.refused(
                name,
                record,
                new Refusal(
                        Optional.of(name),
                        Refusal.LATE,
                        "the event's time is " + Instant.ofEpochMilli(event.time()) + ", but the intervals before "
                                + Instant.ofEpochMilli(interval.start(progress.next))
                                + " have closed; send events in order of time, or raise event-grace and close-after"));
    }

    /** After a change of settings, open intervals close as they stand and the clock starts again. */
    void adoptSettings() {
        if (!layout.equals(rules.layout())) {
            open.closeFullBefore(Long.MAX_VALUE);
            entries.replaceStanding(entries.standing(layout.measureList()), Map.of());
            progress.reset();
            layout = rules.layout();
            open = new OpenIntervals(entries, progress, rules, layout, slab -> output.slab(name, slab));
            saved = new long[0];
        }
    }

    /** Stores the progress if it has changed. */
    void save() {
        long[] numbers = progress.toNumbers();
        if (!Arrays.equals(numbers, saved)) {
            entries.putProgress(layout, progress);
            saved = numbers;
        }
    }
}

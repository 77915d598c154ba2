package dev.slabwatch.app.internal.input.events;

import static dev.slabwatch.app.internal.input.events.EventClock.NONE;

import dev.slabwatch.app.internal.config.Interval;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.model.data.RefusedSlabException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * One stream's clock, which decides for each event whether it is counted, late or held.
 *
 * <p>An event far from the clock is held. The <em>run</em> is the held events that no ordinary one has followed. When
 * the run is long enough its earliest event is believed, so one absurd time in it moves nothing.
 */
final class EventStream {
    /** The run that gives a new stream its clock, and the run that makes a clock jump. */
    private static final int RUN_TO_START = 3;

    private static final int RUN_TO_JUMP = 10;

    /** After this many ordinary events in a row, whatever is held was wrong. */
    private static final int CONTRADICTIONS = 20;

    private static final int MOST_HELD = 100;

    private static final long SLACK = StreamIntervals.SLACK;

    private record Held(long offset, long time) {}

    private static final Comparator<Held> BY_TIME =
            Comparator.comparingLong(Held::time).thenComparingLong(Held::offset);

    private final String name;
    private final EventRules rules;
    private final Interval interval;
    private final EventEntries entries;
    private final Output output;
    private final StreamIntervals intervals;
    private final EventClock progress;
    private final List<Held> held = new ArrayList<>();

    EventStream(String name, EventRules rules, EventStore store, Output output) {
        this.name = name;
        this.rules = rules;
        this.intervals = new StreamIntervals(name, rules, store, output);
        this.interval = intervals.interval;
        this.output = output;
        this.entries = intervals.entries;
        this.progress = intervals.progress;
        entries.listHeld((offset, time) -> held.add(new Held(offset, time)));
        held.sort(BY_TIME);
    }

    EventRules rules() {
        return rules;
    }

    /** Takes the next event. Of the time {@code now} it keeps only whether the stream is live. */
    void accept(Event event, EventRecord record, long now) {
        intervals.adoptSettings();
        boolean behind = interval.number(event.time()) < progress.next;
        if (behind && !showsClockIsWrong(event, record)) {
            intervals.refuseAsLate(event, record);
            return;
        }
        entries.reach(record.source().offset());
        if (isNear(event.time())) {
            intervals.count(event, record, now);
            advance(event.time(), now);
            contradict();
        } else {
            hold(event, record, now);
        }
        intervals.save();
    }

    boolean isDrained() {
        return held.isEmpty() && intervals.open().isEmpty();
    }

    Closing closingAt(long now) {
        return new Closing(entries.offset(), now, progress.live);
    }

    /** Closes what is due. If this puts nothing out it changes nothing, so only closings with output need recording. */
    void close(Closing closing) {
        intervals.adoptSettings();
        long now = closing.now();
        long limit = interval.number(now - rules.grace());
        progress.live = closing.live();
        List<Held> run = run();
        for (Held event : List.copyOf(held)) {
            if (!held.contains(event)) {
                continue;
            }
            if (!run.contains(event) || interval.number(event.time()) > interval.number(now + SLACK) + 1) {
                drop(event);
            } else if (interval.number(event.time()) < limit) {
                if (run.size() > 1 || isPlausibleAlone(event, now)) {
                    believe(event, now);
                } else {
                    drop(event);
                }
            }
        }
        intervals.open().closeFullBefore(limit);
        if (progress.live) {
            intervals.open().closeEmptyBefore(limit);
        }
        intervals.save();
    }

    private boolean isNear(long time) {
        return progress.clock != NONE
                && interval.number(time) >= progress.next
                && time < interval.start(progress.clock + 2) + rules.grace();
    }

    /** The event is far behind a clock that rests on one event, or is current while the clock is in the future. */
    private boolean showsClockIsWrong(Event event, EventRecord record) {
        if (progress.witnesses < 2 && interval.number(event.time()) < progress.lastFull - 1) {
            return true;
        }
        return Math.abs(event.time() - record.timestamp()) <= SLACK
                && progress.next > interval.number(record.timestamp() + rules.grace() + SLACK) + 1;
    }

    private boolean isPlausibleAlone(Held event, long now) {
        long number = interval.number(event.time());
        return progress.clock == NONE
                || (number >= progress.next
                        && (number - progress.clock <= rules.gaps().maxGap() || intervals.isCurrent(number, now)));
    }

    /** Moves the clock up to a time. Held events that it reaches are counted before their intervals can close. */
    private void advance(long time, long now) {
        progress.clock = Math.max(progress.clock, interval.number(time));
        for (Held event : List.copyOf(held)) {
            long number = interval.number(event.time());
            if (number >= progress.next && number <= progress.clock) {
                release(event, now);
            }
        }
        intervals.open().closeBefore(interval.number(time - rules.grace()));
    }

    private void contradict() {
        if (!held.isEmpty()) {
            progress.contradictedAt = entries.offset();
            if (++progress.contradictions >= CONTRADICTIONS) {
                List.copyOf(held).forEach(this::drop);
            }
        }
    }

    private void hold(Event event, EventRecord record, long now) {
        entries.putHeld(event.time(), record);
        held.add(new Held(record.source().offset(), event.time()));
        held.sort(BY_TIME);
        progress.contradictions = 0;
        List<Held> run = run();
        if (run.size() >= (progress.clock == NONE ? RUN_TO_START : RUN_TO_JUMP)) {
            believe(run.get(0), now);
            for (Held follower : run) {
                if (held.contains(follower) && isNear(follower.time())) {
                    believe(follower, now);
                }
            }
        }
        if (held.size() > MOST_HELD) {
            drop(held.stream().min(Comparator.comparingLong(Held::offset)).orElseThrow());
        }
    }

    private List<Held> run() {
        return held.stream()
                .filter(event -> event.offset() > progress.contradictedAt)
                .toList();
    }

    private void believe(Held event, long now) {
        if (progress.clock == NONE || interval.number(event.time()) < progress.next) {
            intervals.open().closeFullBefore(Long.MAX_VALUE);
            progress.clock = NONE;
            progress.lastFull = NONE;
            progress.witnesses = 0;
            progress.next = interval.number(event.time() - rules.grace());
        }
        advance(event.time(), now);
    }

    private void release(Held event, long now) {
        held.remove(event);
        EventRecord record = entries.takeHeld(event.offset());
        try {
            rules.reader()
                    .read(record)
                    .ifPresentOrElse(
                            read -> intervals.count(new Event(event.time(), read.names(), read.values()), record, now),
                            output::skipped);
        } catch (RefusedSlabException e) {
            output.refused(name, record, Refusal.of(name, e));
        }
    }

    private void drop(Held event) {
        held.remove(event);
        output.refused(
                name,
                entries.takeHeld(event.offset()),
                new Refusal(
                        Optional.of(name),
                        Refusal.FAR_OFF,
                        "the event's time is " + Instant.ofEpochMilli(event.time())
                                + ", far from the stream's clock, and too few events confirmed it; check its sender's clock"));
    }
}

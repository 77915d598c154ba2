package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.app.internal.input.intake.Refusal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A stream whose events come from several partitions, and so in any order. Every event is counted in its interval at
 * once. An interval closes only when the <em>watermark</em> shows that no partition still holds one of its events.
 *
 * <p>The watermark is a wall-clock time: whatever was in the events topic then has arrived here. An event's time moves
 * the stream's clock only once the watermark has passed the moment of its arrival.
 */
final class MergedStream {

    /** An event that is further ahead than this would keep its interval open for too long. */
    private static final long FURTHEST_AHEAD = Duration.ofDays(1).toMillis();

    /**
     * In a backfill, the clock follows the earliest of this many events in a row, so a few wrong times do not move it.
     */
    private static final int RUN = 10;

    /** A stream is dropped once it has been silent for this long, and for longer than a gap that would be filled. */
    private static final long LEAST_KEPT = Duration.ofDays(1).toMillis();

    /** An event time that becomes the clock once the watermark reaches {@code due}. */
    private record Claim(long time, long due) {}

    /** A recent event's time, and whether that was close to the wall clock's when it came. */
    private record Sample(long time, boolean current) {}

    private final String name;
    private final EventRules rules;
    private final Output output;
    private final StreamIntervals intervals;
    private final Deque<Sample> recent = new ArrayDeque<>();

    /**
     * The oldest claim that is not yet due, and the furthest since then. Two are enough for the clock to keep moving.
     */
    private @Nullable Claim waiting;

    private @Nullable Claim furthest;
    private long clock = EventClock.NONE;
    private long lastHeard;
    private long lastHeardLive;

    MergedStream(String name, EventRules rules, EventStore store, Output output, long now) {
        this.name = name;
        this.rules = rules;
        this.output = output;
        this.intervals = new StreamIntervals(name, rules, store, output);
        this.lastHeard = now;
    }

    EventRules rules() {
        return rules;
    }

    void accept(Event event, EventRecord record, long now) {
        intervals.adoptSettings();
        lastHeard = now;
        long number = intervals.interval.number(event.time());
        if (number < intervals.progress.next) {
            intervals.refuseAsLate(event, record);
        } else if (event.time() > now + FURTHEST_AHEAD) {
            output.refused(
                    name,
                    record,
                    new Refusal(
                            Optional.of(name),
                            Refusal.FAR_OFF,
                            "the event's time is " + Instant.ofEpochMilli(event.time())
                                    + ", which is over a day ahead; check its sender's clock"));
        } else {
            intervals.entries.reach(record.source().offset());
            // Events come in any order, so an old one does not show that the stream has stopped being live.
            boolean live = intervals.progress.live && now - lastHeardLive < StreamIntervals.SLACK;
            intervals.count(event, record, now);
            lastHeardLive = intervals.progress.live ? now : lastHeardLive;
            intervals.progress.live |= live;
            claim(event.time(), now);
            intervals.save();
        }
    }

    /** Closes what this watermark shows to be complete, but no more intervals than have about this many cells. */
    void advance(long watermark, int cells) {
        intervals.adoptSettings();
        for (int n = 0; n < 2; n++) {
            if (waiting != null && waiting.due() <= watermark) {
                clock = Math.max(clock, waiting.time());
                waiting = null;
            }
            if (waiting == null) {
                waiting = furthest;
                furthest = null;
            }
        }
        OpenIntervals open = intervals.open();
        long most = open.limitWithin(cells);
        if (watermark - lastHeard >= rules.closeAfter()) {
            long limit = Math.min(most, intervals.interval.number(watermark - rules.grace()));
            open.closeFullBefore(limit);
            if (intervals.progress.live) {
                open.closeEmptyBefore(limit);
            }
        } else if (clock != EventClock.NONE) {
            open.closeBefore(Math.min(most, intervals.interval.number(clock - rules.grace())));
        }
        intervals.save();
    }

    /** Deletes the stream's entries and returns true, if it has nothing open and has long been silent. */
    boolean expire(long watermark) {
        boolean expired = intervals.open().isEmpty()
                && watermark - lastHeard
                        > Math.max(LEAST_KEPT, (rules.gaps().maxGap() + 2) * intervals.interval.millis());
        if (expired) {
            intervals.entries.deleteAll();
        }
        return expired;
    }

    /** Closes every interval that has events and starts before the one that holds this time. */
    void closeBefore(long time) {
        intervals.open().closeFullBefore(intervals.interval.number(time - rules.grace()));
    }

    /**
     * A producer's partitions can be seconds apart, which in a backfill is hours of events. So its claims wait longer.
     */
    private void claim(long time, long now) {
        Sample sample = new Sample(time, Math.abs(time - now) <= StreamIntervals.SLACK);
        recent.add(sample);
        if (recent.size() > RUN) {
            recent.remove();
        }
        boolean current =
                sample.current() && 2 * recent.stream().filter(Sample::current).count() > recent.size();
        long claimed = Math.min(
                now,
                current ? time : recent.stream().mapToLong(Sample::time).min().orElseThrow());
        if ((current || recent.size() == RUN) && (furthest == null || claimed > furthest.time())) {
            furthest = new Claim(
                    claimed, Math.abs(claimed - now) <= StreamIntervals.SLACK ? now : now + rules.closeAfter());
        }
    }
}

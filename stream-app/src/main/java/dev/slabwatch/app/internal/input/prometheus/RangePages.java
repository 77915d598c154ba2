package dev.slabwatch.app.internal.input.prometheus;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.http.Backoff;
import dev.slabwatch.app.internal.input.prometheus.QueryServer.Cause;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Reads a source's steps in order, in pages that are neither too large for the server nor for our heap.
 *
 * <p>A reader that follows the present waits out any failure. It leaves a step out only if that goes on failing while a later
 * step can be read, since the fault then lies in the step's own data.
 */
final class RangePages {
    /** The first page is short, since the number of series is not yet known. A reader that is further behind is catching up. */
    private static final int FIRST_STEPS = 60;

    /** Prometheus returns at most 11,000 points for a series. */
    private static final int MOST_STEPS = 10_000;

    private static final int MOST_SAMPLES = 200_000;

    /** A page that was over our own limits had some ten times {@link #MOST_SAMPLES}, so the next is this much shorter. */
    private static final int SHRINKING = 10;

    /** An empty page says nothing of the next, which is therefore sized for this many series. */
    private static final int SERIES_UNSEEN = 500;

    /** VictoriaMetrics holds its newest steps back only if they are shorter than this. */
    private static final long LONGEST_HELD_STEP = Duration.ofMinutes(1).toMillis();

    /**
     * Some steps in a row, with the series of each of the source's queries.
     *
     * @param newest whether no later step was due when it was asked for
     */
    record Page(long first, int steps, boolean newest, List<List<RangeAnswer.SampledSeries>> series) {
        /** Returns the page up to its last step that has any sample. */
        Page sampled() {
            int sampled = steps;
            while (sampled > 0 && !hasSample(sampled - 1)) {
                sampled--;
            }
            return new Page(first, sampled, newest, series);
        }

        private boolean hasSample(int place) {
            return series.stream().flatMap(List::stream).anyMatch(own -> !Double.isNaN(own.values()[place]));
        }
    }

    private final QueryServer server;
    private final RangeQuery query;
    private final Notes notes;
    private final QueryReader reader;
    private final Set<String> warned = new HashSet<>();

    /** The time of the next page's first step, and that of the step which must be due before it is asked for. */
    private long next;

    private long awaited;

    /** Steps before this time belong to a page that has already failed for long, and get no second wait. */
    private long noBackoffUntil = Long.MIN_VALUE;

    private OptionalLong heldBack;
    private int nextSteps = FIRST_STEPS;
    private int mostSteps = MOST_STEPS;
    private boolean acceptsPartial;

    /** Whether the queries are known to be sound, so that a failure is the server's or the data's. */
    private boolean proven;

    /** {@code proven} says whether the queries have given slabs before. */
    RangePages(QueryServer server, RangeQuery query, boolean proven, Notes notes, QueryReader reader) {
        this.server = server;
        this.query = query;
        this.proven = proven;
        this.notes = notes;
        this.reader = reader;
        next = awaited = query.from();
        acceptsPartial = query.source().acceptsPartial();
        heldBack = query.every() < LONGEST_HELD_STEP && query.to() > System.currentTimeMillis() - LONGEST_HELD_STEP
                ? OptionalLong.empty()
                : OptionalLong.of(0);
    }

    /** Returns the next page once its first step is due, or nothing if there is none or the reader has said to stop. */
    Optional<Page> next() {
        Backoff backoff = new Backoff(query.follows(), reader::sleep);
        while (true) {
            int steps = 1;
            try {
                if (heldBack.isEmpty()) {
                    heldBack = OptionalLong.of(server.heldBack());
                }
                if (!awaitDue()) {
                    return Optional.empty();
                }
                long due = due();
                steps = (int) Math.min(due, Math.min(nextSteps, mostSteps));
                Page page = accept(read(steps), steps, steps == due);
                if (!backoff.isFresh()) {
                    reader.answered();
                }
                return Optional.of(page);
            } catch (QueryServer.Trouble trouble) {
                if (!canRetryAtOnce(trouble, steps, backoff) && !pause(trouble, backoff)) {
                    return Optional.empty();
                }
            }
        }
    }

    /** Has the steps that followed this part of the last page read again, once the step after them is due. */
    void keepOnly(Page part) {
        awaited = next;
        next = part.first() + part.steps() * query.every();
    }

    /** Returns the number of steps after the last page that may be asked for now. */
    long due() {
        boolean waits = query.follows() || heldBack.orElse(0) > 0;
        return query.steps(next, waits ? Math.min(query.to(), System.currentTimeMillis() - delay()) : query.to());
    }

    /** Says whether a reader that has yet to use so many steps of the last page is far behind the present. */
    boolean isCatchingUp(int inHand) {
        return inHand + due() > FIRST_STEPS;
    }

    private long delay() {
        return Math.max(heldBack.orElse(0), query.follows() ? query.source().delay() : 0);
    }

    private boolean awaitDue() {
        while (query.follows() && next < query.to()) {
            long wait = Math.max(next, awaited) + delay() + 1 - System.currentTimeMillis();
            if (!reader.sleep(Math.max(0, wait))) {
                return false;
            }
            if (wait <= 0) {
                break;
            }
        }
        return due() > 0;
    }

    private List<RangeAnswer> read(int steps) throws QueryServer.Trouble {
        Runnable endTurn = isCatchingUp(0) ? reader.awaitTurn() : () -> {};
        try {
            return server.read(next, steps, acceptsPartial);
        } finally {
            endTurn.run();
        }
    }

    /** Says whether a failure has been dealt with, by a shorter page or otherwise, so that the next attempt need not wait. */
    private boolean canRetryAtOnce(QueryServer.Trouble trouble, int steps, Backoff backoff) {
        if (steps > 1 && trouble.kind == Cause.TOO_MUCH) {
            mostSteps = steps / 2;
        } else if (steps > 1 && trouble.kind == Cause.TOO_LARGE) {
            nextSteps = Math.max(1, steps / SHRINKING);
        } else if (!query.follows() && trouble.kind == Cause.PARTIAL && backoff.isSpent()) {
            acceptsPartial = true;
            notes.add(
                    "prometheus-warning",
                    "Prometheus keeps answering with incomplete data, so series may seem to vanish or fall");
        } else if (query.follows()
                && trouble.kind.mayConcernSomeSteps()
                && (next < noBackoffUntil || backoff.isSpent())
                && readsLaterStep()) {
            noBackoffUntil = Math.max(noBackoffUntil, next + (steps + 1) * query.every());
            nextSteps = Math.max(1, steps / 2);
            if (steps == 1) {
                skip(trouble);
            }
        } else {
            return false;
        }
        return true;
    }

    private boolean readsLaterStep() {
        try {
            long due = due();
            if (due > 1) {
                server.read(next + (due - 1) * query.every(), 1, acceptsPartial);
            }
            return due > 1;
        } catch (QueryServer.Trouble e) {
            return false;
        }
    }

    private void skip(QueryServer.Trouble trouble) {
        notes.add(
                "prometheus-error",
                "the step at " + Instant.ofEpochMilli(next)
                        + " is left out, since it cannot be read although later ones can: " + trouble.getMessage());
        reader.skipped();
        next += query.every();
    }

    /** Waits before the next attempt, and says whether there is to be one. It throws the failure if waiting cannot help. */
    private boolean pause(QueryServer.Trouble trouble, Backoff backoff) {
        if (!mayPass(trouble.kind)) {
            throw trouble.failure;
        }
        reader.failing("Prometheus at " + server + " failed (" + trouble.getMessage() + ")");
        boolean again = backoff.pause(trouble.retryAfter);
        if (!again && !query.follows()) {
            throw Failure.of("Prometheus at " + server + " keeps failing: " + trouble.getMessage());
        }
        return again;
    }

    /** VictoriaMetrics answers a mistake in a query as it does a passing failure, so only a sound query is waited for. */
    private boolean mayPass(Cause cause) {
        if (!proven && query.follows() && cause.mayConcernSomeSteps()) {
            proven = readsLaterStep();
        }
        return switch (cause) {
            case REFUSED -> false;
            case PARTIAL -> true;
            case OUTAGE -> query.follows() || server.hasAnswered();
            case UNEVALUABLE -> proven;
            case NOT_FOUND, TOO_MUCH, TOO_LARGE -> proven && query.follows();
        };
    }

    private Page accept(List<RangeAnswer> answers, int steps, boolean newest) {
        answers.stream().flatMap(answer -> answer.warnings().stream()).forEach(warning -> {
            if (warned.size() < RangeAnswer.MOST_WARNINGS && warned.add(warning)) {
                notes.add("prometheus-warning", "Prometheus warns: " + warning);
            }
        });
        int series = answers.stream().mapToInt(answer -> answer.series().size()).sum();
        nextSteps = Math.max(
                1,
                Math.min(Math.min(4 * nextSteps, MOST_STEPS), MOST_SAMPLES / (series == 0 ? SERIES_UNSEEN : series)));
        proven = true;
        Page page = new Page(
                next, steps, newest, answers.stream().map(RangeAnswer::series).toList());
        next += steps * query.every();
        return page;
    }
}

package dev.slabwatch.app.internal.input.http;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongPredicate;

/** Pauses between the attempts at one request, each twice as long as the last up to a limit. */
public final class Backoff {
    private static final Duration FIRST = Duration.ofMillis(250);
    private static final Duration LONGEST = Duration.ofSeconds(8);

    /** A server may ask for a longer pause than ours, up to this. */
    private static final Duration LONGEST_ASKED = Duration.ofMinutes(2);

    /** With these pauses, this many attempts take about 16 s. */
    private static final int ATTEMPTS_OF_A_COMMAND = 7;

    private final boolean forEver;
    private final LongPredicate sleep;
    private int failures;

    /**
     * Makes the pauses of a request that is tried either for ever or a few times.
     *
     * @param sleep waits so many milliseconds, and returns false if there are to be no more attempts
     */
    public Backoff(boolean forEver, LongPredicate sleep) {
        this.forEver = forEver;
        this.sleep = sleep;
    }

    /** Says whether no attempt has failed yet. */
    public boolean isFresh() {
        return failures == 0;
    }

    /** Says whether the attempt that has just failed was the last of a few. */
    public boolean isSpent() {
        return failures + 1 >= ATTEMPTS_OF_A_COMMAND;
    }

    /** Waits after a failure, for at least as long as the server asked, and says whether to try again. */
    public boolean pause(Duration asked) {
        if (++failures >= ATTEMPTS_OF_A_COMMAND && !forEver) {
            return false;
        }
        long own = Math.min(LONGEST.toMillis(), FIRST.toMillis() << Math.min(failures - 1, 10));
        return sleep.test(Math.max(own, Math.min(asked.toMillis(), LONGEST_ASKED.toMillis())));
    }

    /** Waits this many milliseconds, and returns true; or returns false as soon as {@code stop} is done. */
    public static boolean sleep(long millis, CompletableFuture<?> stop) {
        try {
            stop.get(millis, TimeUnit.MILLISECONDS);
            return false;
        } catch (TimeoutException e) {
            return true;
        } catch (ExecutionException e) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}

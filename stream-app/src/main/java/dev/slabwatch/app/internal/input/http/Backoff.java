package dev.slabwatch.app.internal.input.http;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Pauses between the attempts at one request, each twice as long as the last up to a limit. */
public final class Backoff {
    private static final Duration FIRST = Duration.ofMillis(250);
    private static final Duration LONGEST = Duration.ofSeconds(8);

    /** A server may ask for a longer pause than ours, up to this. */
    private static final Duration LONGEST_ASKED = Duration.ofMinutes(2);

    /** With these pauses, this many attempts take about 16 s. */
    private static final int ATTEMPTS_OF_A_COMMAND = 7;

    private final boolean forEver;
    private final CompletableFuture<?> stop;
    private int failures;

    /**
     * Makes the pauses of a request that is tried either for ever or a few times, but not once {@code stop} is done.
     */
    public Backoff(boolean forEver, CompletableFuture<?> stop) {
        this.forEver = forEver;
        this.stop = stop;
    }

    /** Says whether no attempt has failed yet. */
    public boolean isFresh() {
        return failures == 0;
    }

    /** Waits after a failure, for at least as long as the server asked, and says whether to try again. */
    public boolean pause(Duration asked) {
        if (++failures >= ATTEMPTS_OF_A_COMMAND && !forEver) {
            return false;
        }
        long own = Math.min(LONGEST.toMillis(), FIRST.toMillis() << Math.min(failures - 1, 10));
        return sleep(Math.max(own, Math.min(asked.toMillis(), LONGEST_ASKED.toMillis())), stop);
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

package dev.slabwatch.app.internal.input.prometheus;

import dev.slabwatch.app.internal.input.http.Backoff;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Whoever reads from Prometheus: a command, or the service. It hears how the reading goes, and can stop it. */
public interface QueryReader {
    /** Waits this many milliseconds and returns true, or returns false as soon as the reading is to stop. */
    boolean sleep(long millis);

    /** Takes a remark on what was read. */
    void note(String text);

    /** Hears why the next step cannot be read. It will be tried again. */
    void failing(String trouble);

    /** Hears that the server has answered after it had failed. */
    default void answered() {}

    /** Hears that a step has been left out for good. */
    default void skipped() {}

    /** Waits until this reader may ask for a long page of history, and returns what ends its turn. */
    default Runnable awaitTurn() {
        return () -> {};
    }

    /** Returns the reader that is a command. */
    static QueryReader of(Consumer<String> log, CompletableFuture<?> stop) {
        return new QueryReader() {
            private boolean failed;

            @Override
            public boolean sleep(long millis) {
                return Backoff.sleep(millis, stop);
            }

            @Override
            public void note(String text) {
                log.accept("note: " + text);
            }

            @Override
            public void failing(String trouble) {
                if (!failed) {
                    log.accept(trouble + "; trying again.");
                }
                failed = true;
            }

            @Override
            public void answered() {
                log.accept("Prometheus answers again.");
                failed = false;
            }
        };
    }
}

package dev.slabwatch.app.internal.service;

import dev.slabwatch.app.internal.kafka.cluster.Transactions;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends the open transactions of instances that have died. One that comes back with its disk ends its own. One that has
 * lost it, or never comes back, would hold up its partitions and their readers until the transaction timed out.
 */
final class OrphanWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(OrphanWatch.class);
    private static final int PAUSE_SECONDS = 2;

    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "slabwatch-orphans"));

    @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failures.
    OrphanWatch(Transactions transactions) {
        thread.scheduleWithFixedDelay(() -> sweep(transactions), 0, PAUSE_SECONDS, TimeUnit.SECONDS);
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    /** A failure does no harm beyond the wait that this class saves, so it is only logged for debugging. */
    private static void sweep(Transactions transactions) {
        try {
            transactions
                    .abortOrphans()
                    .forEach(id -> LOG.info("ended the open transaction {}, whose instance has left", id));
        } catch (RuntimeException e) {
            LOG.debug("open transactions cannot be checked: {}", e.getMessage());
        }
    }
}

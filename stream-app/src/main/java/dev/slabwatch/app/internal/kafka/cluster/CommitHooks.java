package dev.slabwatch.app.internal.kafka.cluster;

import java.util.ArrayList;
import java.util.List;

/** Runs actions once the transaction of the thread that added them has committed, and drops them if it does not. */
public final class CommitHooks {
    @SuppressWarnings("ThreadLocalUsage") // Each instance of the service has hooks of its own.
    private final ThreadLocal<List<Runnable>> pending = ThreadLocal.withInitial(ArrayList::new);

    /** Adds an action, which must be quick, for it will run on the calling thread. */
    public void add(Runnable action) {
        pending.get().add(action);
    }

    void committed() {
        pending.get().forEach(Runnable::run);
        pending.remove();
    }

    void abandoned() {
        pending.remove();
    }
}

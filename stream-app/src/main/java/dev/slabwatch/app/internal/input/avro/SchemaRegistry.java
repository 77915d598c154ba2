package dev.slabwatch.app.internal.input.avro;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slabwatch.app.internal.config.Connections;
import dev.slabwatch.app.internal.config.ServerAddress;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.avro.RegistryClient.Encoding;
import dev.slabwatch.app.internal.input.http.Backoff;
import dev.slabwatch.app.internal.input.http.HttpApi;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Reads keys and values by the schemas that they name. Schemas are
 * looked up on threads of their own and kept, so that a caller can wait for one without being held up. Thread-safe.
 */
public final class SchemaRegistry implements AutoCloseable {

    private static final int MOST_KEPT = 10_000;

    /** A replica of the registry may not yet know a new id, so a "no" holds only this long. */
    private static final int SECONDS_OF_A_REFUSAL = 2;

    private final RegistryClient client;
    private final boolean forEver;
    private final Consumer<String> log;
    private final Map<SchemaId, CompletableFuture<Encoding>> lookups = new ConcurrentHashMap<>();
    private final AtomicInteger unanswered = new AtomicInteger();
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();

    /** A partition waits at its first unknown id, so the partitions bound the number of threads. */
    private final ExecutorService threads =
            Executors.newCachedThreadPool(task -> new Thread(task, "slabwatch-schemas"));

    /** Makes a client that tries a registry that is down either for ever or a few times, and says so on {@code log}. */
    public SchemaRegistry(ServerAddress address, Connections connections, boolean forEver, Consumer<String> log) {
        this.client = new RegistryClient(address, connections);
        this.forEver = forEver;
        this.log = log;
    }

    /** Says whether data with this schema can be read without waiting. If not, it is now being looked up. */
    public boolean knows(SchemaId id) {
        return lookup(id).isDone();
    }

    /** Says whether any record is waiting for its schema. */
    public boolean isWaiting() {
        return unanswered.get() > 0;
    }

    /**
     * Returns the value in these bytes, or nothing if their data are JSON text. It waits for the schema if need
     * be.
     *
     * @throws RefusedSlabException if the registry has no usable schema for them, or they do not follow it
     */
    public Optional<JsonNode> read(SchemaId id, byte[] bytes) {
        Encoding encoding;
        try {
            encoding = lookup(id).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof Failure failure ? failure : e;
        }
        if (encoding instanceof Encoding.Unreadable unreadable) {
            throw malformed(unreadable.reason());
        }
        return encoding instanceof Encoding.Avro avro
                ? Optional.of(AvroDatum.read(avro.schema(), bytes, id.start()))
                : Optional.empty();
    }

    @Override
    public void close() {
        closed.complete(true);
        threads.shutdownNow();
    }

    private CompletableFuture<Encoding> lookup(SchemaId schema) {
        if (lookups.size() > MOST_KEPT) {
            lookups.values().removeIf(CompletableFuture::isDone);
        }
        return lookups.computeIfAbsent(schema, id -> {
            unanswered.incrementAndGet();
            return CompletableFuture.supplyAsync(() -> fetch(id), threads)
                    .whenComplete((found, error) -> unanswered.decrementAndGet());
        });
    }

    private Encoding fetch(SchemaId id) {
        Backoff backoff = new Backoff(forEver, millis -> Backoff.sleep(millis, closed));
        while (true) {
            try {
                Encoding found = client.lookUp(id);
                if (!backoff.isFresh()) {
                    log.accept("the schema registry answers again");
                }
                if (found instanceof Encoding.Unreadable) {
                    CompletableFuture.delayedExecutor(SECONDS_OF_A_REFUSAL, TimeUnit.SECONDS, Runnable::run)
                            .execute(() -> lookups.remove(id));
                }
                return found;
            } catch (IOException e) {
                String trouble = "the schema registry at " + client + " does not give schema " + id + " ("
                        + HttpApi.explain(e) + ")";
                if (backoff.isFresh()) {
                    log.accept(trouble + "; its events wait until it does");
                }
                if (!backoff.pause(Duration.ZERO)) {
                    throw Failure.of(trouble);
                }
            }
        }
    }
}

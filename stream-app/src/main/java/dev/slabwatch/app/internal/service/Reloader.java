package dev.slabwatch.app.internal.service;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.QuerySource;
import dev.slabwatch.app.internal.config.Rules;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.http.Backoff;
import dev.slabwatch.app.internal.orders.Reload;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.settings.SettingException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the configuration file again when it changes, or when it is asked to. New rules go through the slabs topic as a
 * command, so that every instance and every replay changes them at the same slab. New sources may hold secrets, and so go only to this instance.
 */
public final class Reloader {
    private static final Duration POLL = Duration.ofMillis(500);

    private final Path file;
    private final Config started;
    private final Supplier<Config> load;
    private final AtomicBoolean asked = new AtomicBoolean();
    private Rules rules;
    private List<QuerySource> sources;
    private String seen;
    private String loaded;

    /** Takes the file, the configuration that the service starts with, and a way to read that again. */
    public Reloader(Path file, Config started, Supplier<Config> load) {
        this.file = file;
        this.started = started;
        this.load = load;
        rules = started.rules();
        sources = started.connections().sources();
        seen = content();
        loaded = seen;
    }

    /** Asks for a reload, even of a file that has not changed. Any thread may call it. */
    public void ask() {
        asked.set(true);
    }

    /** Watches the file on a thread of its own until {@code closed} is done. */
    void start(Consumer<ObjectNode> send, Consumer<List<QuerySource>> follow, CompletableFuture<?> closed) {
        Thread thread = new Thread(
                () -> {
                    while (!closed.isDone()) {
                        poll(send, follow);
                        Backoff.sleep(POLL.toMillis(), closed);
                    }
                },
                "slabwatch-reload");
        thread.setDaemon(true);
        thread.start();
    }

    /** A file must look the same twice in a row, so that one that is being written is not read. */
    void poll(Consumer<ObjectNode> send, Consumer<List<QuerySource>> follow) {
        String now = content();
        boolean settled = now.equals(seen);
        seen = now;
        if (settled && (asked.get() || !now.equals(loaded))) {
            loaded = now;
            reload(send, follow, asked.getAndSet(false));
        }
    }

    private void reload(Consumer<ObjectNode> send, Consumer<List<QuerySource>> follow, boolean always) {
        Logger log = LoggerFactory.getLogger(Reloader.class);
        String name = Terminal.escape(file.toString());
        try {
            Config fresh = load.get();
            if (always || !fresh.rules().equals(rules)) {
                send.accept(new Reload(fresh.loadedAt(), rules, fresh.rules()).toJson());
                rules = fresh.rules();
                log.info("reloaded the rules, labels and quiet windows of {}", name);
            }
            if (!fresh.connections().sources().equals(sources)) {
                sources = fresh.connections().sources();
                follow.accept(sources);
                log.info("reloaded the sources of {}", name);
            }
            Set<String> others = started.needingRestart(fresh);
            if (!others.isEmpty()) {
                log.warn("{}: these changes take effect only after a restart: {}", name, String.join(", ", others));
            }
        } catch (SettingException | Failure | KafkaException e) {
            log.error(
                    "{} was not reloaded, and the old rules stay: {}",
                    name,
                    Terminal.escape(String.valueOf(e.getMessage())));
        }
    }

    /** Returns the bytes, one to a character. Unlike the file's time, they show a change behind a link, as Kubernetes makes one. */
    private String content() {
        try {
            return Files.readString(file, StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            return e.toString();
        }
    }
}

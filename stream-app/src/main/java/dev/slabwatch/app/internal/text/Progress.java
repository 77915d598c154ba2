package dev.slabwatch.app.internal.text;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;

/** Shows what a long command is doing: one line rewritten on a terminal, or else a line now and then. */
public final class Progress implements AutoCloseable {
    private static final String ERASE_LINE = "\r\033[K";

    /** A line that wraps cannot be erased. */
    private static final int WIDTH = 79;

    private final PrintWriter log;
    private final boolean terminal;
    private final long started = System.nanoTime();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final ScheduledFuture<?> ticks;
    private String stage = "";
    private boolean drawn;

    Progress(PrintWriter log, boolean terminal, Duration delay, Duration period) {
        this.log = log;
        this.terminal = terminal;
        ticks = timer.scheduleWithFixedDelay(this::draw, delay.toMillis(), period.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Starts on {@code log}, which is taken to be standard error. */
    public static Progress on(PrintWriter log, Map<String, String> environment) {
        return !environment.getOrDefault("TERM", "dumb").equals("dumb") && standardErrorIsTerminal()
                ? new Progress(log, true, Duration.ofSeconds(1), Duration.ofMillis(200))
                : new Progress(log, false, Duration.ofSeconds(3), Duration.ofSeconds(10));
    }

    /** Sets what is being done, in text that is safe to print. */
    public synchronized void show(String stage) {
        this.stage = stage;
    }

    /** Prints a line that stays. */
    public synchronized void say(String line) {
        erase();
        log.println(Terminal.escape(line));
    }

    @Override
    public synchronized void close() {
        ticks.cancel(false);
        timer.shutdown();
        stage = "";
        erase();
    }

    synchronized void draw() {
        if (stage.isEmpty()) {
            return;
        }
        String line = "[" + Duration.ofNanos(System.nanoTime() - started).toSeconds() + " s] " + stage;
        if (terminal) {
            log.print(ERASE_LINE + line.substring(0, Math.min(WIDTH, line.length())));
            log.flush();
            drawn = true;
        } else {
            log.println(line);
        }
    }

    private void erase() {
        if (drawn) {
            log.print(ERASE_LINE);
            log.flush();
            drawn = false;
        }
    }

    /** Java can tell only of standard input and output. Where there is no /proc, plain lines are the safe choice. */
    private static boolean standardErrorIsTerminal() {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts/|tty).*");
        } catch (IOException e) {
            return false;
        }
    }
}

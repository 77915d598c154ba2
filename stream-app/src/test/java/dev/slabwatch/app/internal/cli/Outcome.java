package dev.slabwatch.app.internal.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** What a command printed and returned. */
record Outcome(int status, String out, String log) {
    /** Runs a command in this process. One that waits for a signal gets it after a minute. */
    static Outcome of(Object... arguments) {
        return in(Map.of(), arguments);
    }

    /** As {@link #of}, with these environment variables. */
    static Outcome in(Map<String, String> environment, Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter log = new StringWriter();
        Console console = new Console(
                new PrintWriter(out, true),
                new PrintWriter(log, true),
                environment,
                () -> new CompletableFuture<Boolean>().completeOnTimeout(true, 1, TimeUnit.MINUTES));
        int status = SlabwatchCommand.execute(
                console, Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
        return new Outcome(status, out.toString(), log.toString());
    }

    /** Returns a stream's first verdicts, as {@code tail} prints them in JSON. */
    static List<String> tail(String server, String stream, int count) {
        return of(
                        "tail",
                        "--json",
                        "--from-beginning",
                        "--stream",
                        stream,
                        "--count",
                        count,
                        "--bootstrap-server",
                        server)
                .out()
                .lines()
                .toList();
    }
}

package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.failure.Failure;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * What a command has of the process around it.
 *
 * @param out for results
 * @param log for progress and errors
 * @param stopRequest called by a command that can stop cleanly; the result is done when the user asks it to
 * @param answer reads a line that the user types, which is empty if there is none
 * @param onHangUp takes what is to be done at each SIGHUP
 */
public record Console(
        PrintWriter out,
        PrintWriter log,
        Map<String, String> environment,
        Supplier<CompletableFuture<?>> stopRequest,
        Supplier<String> answer,
        Consumer<Runnable> onHangUp) {

    /** Makes a console that gets no answers and no SIGHUP. */
    public Console(
            PrintWriter out,
            PrintWriter log,
            Map<String, String> environment,
            Supplier<CompletableFuture<?>> stopRequest) {
        this(out, log, environment, stopRequest, () -> "", action -> {});
    }

    /** Returns this process's console. It writes UTF-8 whatever the locale, as JSON must be. */
    public static Console ofProcess() {
        System.setProperty("java.awt.headless", "true");
        System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
        return new Console(
                new PrintWriter(new FileOutputStream(FileDescriptor.out), true, UTF_8),
                new PrintWriter(System.err, true, UTF_8),
                System.getenv(),
                StopSignals::install,
                Console::readLine,
                action -> StopSignals.handle("HUP", action));
    }

    private static String readLine() {
        try {
            return Objects.requireNonNullElse(
                    new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine(), "");
        } catch (IOException e) {
            throw Failure.of("cannot read the answer", e);
        }
    }
}

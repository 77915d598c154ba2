package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.internal.failure.Failure;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Turns Ctrl-C and SIGTERM into a request to stop, so that the command closes in order and exits with status 0, which
 * a shutdown hook cannot arrange. A second signal ends the process at once.
 */
final class StopSignals {
    private StopSignals() {}

    static CompletableFuture<?> install() {
        CompletableFuture<Boolean> stop = new CompletableFuture<>();
        Runnable onSignal = () -> {
            if (!stop.complete(true)) {
                System.exit(Failure.OTHER);
            }
        };
        List.of("INT", "TERM").forEach(name -> handle(name, onSignal));
        return stop;
    }

    /** {@code sun.misc.Signal} is supported for this use, but javac warns of it, so it is reached by reflection. */
    static void handle(String name, Runnable onSignal) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            MethodHandle run = MethodHandles.lookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(onSignal);
            Object proxy =
                    MethodHandleProxies.asInterfaceInstance(handler, MethodHandles.dropArguments(run, 0, signal));
            signal.getMethod("handle", signal, handler)
                    .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
        } catch (ReflectiveOperationException e) {
            throw Failure.of("cannot handle signals on this Java runtime", e);
        }
    }
}

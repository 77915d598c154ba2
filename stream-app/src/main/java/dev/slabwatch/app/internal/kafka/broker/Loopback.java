package dev.slabwatch.app.internal.kafka.broker;

import dev.slabwatch.app.internal.failure.Failure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Ports on this machine's loopback address. */
public final class Loopback {
    public static final String HOST = "127.0.0.1";

    private Loopback() {}

    public static boolean isFree(int port) {
        try (ServerSocket socket = bind(port)) {
            return socket.isBound();
        } catch (IOException e) {
            return false;
        }
    }

    /** Returns a port that is free now, and is not {@code other}. */
    static int freePort(int other) {
        try (ServerSocket first = bind(0);
                ServerSocket second = bind(0)) {
            return first.getLocalPort() == other ? second.getLocalPort() : first.getLocalPort();
        } catch (IOException e) {
            throw Failure.of("cannot find a free port", e);
        }
    }

    private static ServerSocket bind(int port) throws IOException {
        return new ServerSocket(port, 1, InetAddress.getAllByName(HOST)[0]);
    }
}

package dev.slabwatch.app.internal.input.http;

import dev.slabwatch.app.internal.config.HttpOptions;
import dev.slabwatch.app.internal.config.HttpOptions.Secret;
import dev.slabwatch.app.internal.config.ServerAddress;
import dev.slabwatch.app.internal.failure.Failure;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The process's HTTP clients. Each has a thread and its connections, so all servers that need the same proxy and
 * certificates share one. A client is made anew once one of its certificates has been replaced. Thread-safe.
 */
final class SharedClients {
    private static final Duration CONNECT_TIME = Duration.ofSeconds(10);
    private static final Map<Need, Made> CLIENTS = new ConcurrentHashMap<>();

    static {
        // By default Java leaves out a proxy's login when it asks for a tunnel to an https server.
        System.getProperties().putIfAbsent("jdk.http.auth.tunneling.disabledSchemes", "");
    }

    private record Need(Optional<ServerAddress> proxy, List<Optional<Path>> files) {}

    private record Made(HttpClient client, List<ByteBuffer> contents) {}

    private SharedClients() {}

    /** Throws a {@link Failure} if a certificate or a key cannot be used. */
    static HttpClient get(HttpOptions options, Optional<ServerAddress> proxy) {
        Need need = new Need(
                proxy,
                Stream.of(Secret.CA, Secret.CERT, Secret.KEY).map(options::file).toList());
        List<ByteBuffer> contents = need.files().stream()
                .flatMap(Optional::stream)
                .map(SharedClients::read)
                .toList();
        return CLIENTS.compute(
                        need,
                        (same, made) -> made != null && made.contents().equals(contents)
                                ? made
                                : new Made(make(options, proxy, !contents.isEmpty()), contents))
                .client();
    }

    private static HttpClient make(HttpOptions options, Optional<ServerAddress> proxy, boolean hasCertificates) {
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECT_TIME);
        proxy.map(address -> URI.create(address.base()))
                .ifPresent(uri -> builder.proxy(ProxySelector.of(
                        InetSocketAddress.createUnresolved(uri.getHost(), uri.getPort() < 0 ? 80 : uri.getPort()))));
        return (hasCertificates ? builder.sslContext(Certificates.context(options)) : builder).build();
    }

    private static ByteBuffer read(Path file) {
        try {
            return ByteBuffer.wrap(Files.readAllBytes(file));
        } catch (IOException e) {
            throw Failure.unreadable(file, e);
        }
    }
}

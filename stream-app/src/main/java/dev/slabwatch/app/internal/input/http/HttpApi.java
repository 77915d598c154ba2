package dev.slabwatch.app.internal.input.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.HttpOptions;
import dev.slabwatch.app.internal.config.Proxies;
import dev.slabwatch.app.internal.config.ServerAddress;
import dev.slabwatch.app.internal.failure.Failure;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** One server's HTTP interface. Redirects are not followed, so a login goes to no other server. Thread-safe. */
public final class HttpApi {
    private static final int QUOTED = 200;

    /** The usual limit on an answer. Schema registries limit a schema to about 1 MB, and Alertmanager says next to nothing. */
    private static final int SMALL_ANSWER_MEGABYTES = 4;

    private final ServerAddress address;
    private final HttpOptions options;
    private final Optional<ServerAddress> proxy;
    private final Duration patience;
    private final int mostMegabytes;

    /** What a server answered. */
    public record Answer(HttpResponse<byte[]> response) {
        public int status() {
            return response.statusCode();
        }

        public byte[] body() {
            return response.body();
        }

        /** Says whether the same request may succeed later. */
        public boolean isTemporary() {
            return status() == 429 || status() >= 500;
        }

        /** Returns the wait that the server asks for before the next request, or none. */
        public Duration retryAfter() {
            return response.headers()
                    .firstValue("Retry-After")
                    .filter(text -> text.matches("\\d{1,6}"))
                    .map(seconds -> Duration.ofSeconds(Long.parseLong(seconds)))
                    .orElse(Duration.ZERO);
        }

        /**
         * Returns the status and the start of the body. A refused login has its body left out, which might repeat it.
         */
        public String inWords() {
            if (status() == 401 || status() == 403) {
                return "it refused the login with status " + status();
            }
            String text = new String(body(), 0, Math.min(QUOTED, body().length), UTF_8).strip();
            return "status " + status()
                    + response.headers()
                            .firstValue("Location")
                            .map(to -> ", redirecting to " + ServerAddress.withoutLogins(to))
                            .orElse("")
                    + (text.isEmpty() ? "" : ": " + text.replaceAll("\\s+", " "));
        }
    }

    /** Makes the client of a server whose answers are small. */
    public HttpApi(ServerAddress address, HttpOptions options, Proxies proxies, Duration patience) {
        this(address, options, proxies, patience, SMALL_ANSWER_MEGABYTES);
    }

    /**
     * Makes a client, or throws a {@link Failure} if one of the options' files cannot be used.
     *
     * @param options a login among them wins over the address's own
     * @param patience the longest wait for a whole answer
     * @param mostMegabytes the limit on an answer, beyond which a request throws {@link BoundedBody.TooLargeException}
     */
    public HttpApi(ServerAddress address, HttpOptions options, Proxies proxies, Duration patience, int mostMegabytes) {
        this.address = address;
        this.options = options;
        this.proxy = proxies.forServer(address);
        this.patience = patience;
        this.mostMegabytes = mostMegabytes;
        SharedClients.get(options, proxy);
        request("");
    }

    /** Says why a request had no answer. Java's own exceptions for that often have no message. */
    public static String explain(IOException error) {
        if (error instanceof ConnectException) {
            return Stream.<Throwable>iterate(error, Objects::nonNull, Throwable::getCause)
                            .anyMatch(UnresolvedAddressException.class::isInstance)
                    ? "its host name is unknown"
                    : "it takes no connection";
        }
        return Objects.requireNonNullElse(error.getMessage(), error.toString());
    }

    /** Gets a path, which starts with a slash and is already encoded. */
    public Answer get(String path) throws IOException {
        return send(path, HttpRequest.Builder::GET);
    }

    public Answer post(String path, String contentType, byte[] body) throws IOException {
        return send(
                path,
                request -> request.setHeader("Content-Type", contentType)
                        .POST(HttpRequest.BodyPublishers.ofByteArray(body)));
    }

    /** Returns the address without its login. */
    @Override
    public String toString() {
        return address.base()
                + proxy.map(through -> " (through the proxy " + through + ")").orElse("");
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(address.base() + path));
        Logins.fromFiles(options)
                .or(() -> address.login().map(Logins::basic))
                .ifPresent(value -> request.setHeader("Authorization", value));
        proxy.flatMap(ServerAddress::login)
                .ifPresent(login -> request.setHeader("Proxy-Authorization", Logins.basic(login)));
        options.headers().forEach(request::setHeader);
        return request;
    }

    /** The client's own timeout ends with the headers, and would not cover a body that stalls. */
    private Answer send(String path, UnaryOperator<HttpRequest.Builder> method) throws IOException {
        CompletableFuture<HttpResponse<byte[]>> answer;
        try {
            answer = SharedClients.get(options, proxy)
                    .sendAsync(method.apply(request(path)).build(), head -> new BoundedBody(mostMegabytes));
        } catch (Failure e) {
            // The files were good at the start, so one is probably being replaced, and a later attempt may succeed.
            throw new IOException(e.getMessage(), e);
        }
        try {
            return new Answer(answer.get(patience.toMillis(), TimeUnit.MILLISECONDS));
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
        } catch (TimeoutException e) {
            throw new IOException("it did not answer within " + patience.toSeconds() + " s", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("the request was interrupted", e);
        } finally {
            answer.cancel(true);
        }
    }
}

package dev.slabwatch.app.internal.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.slabwatch.app.internal.failure.Failure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;

/** Serves routes that are read, and one path that is posted to. */
public final class WebServer implements AutoCloseable {
    private static final int THREADS = 8;

    private static final int MOST_POSTED_BYTES = 1 << 16;

    /** The one path that takes a POST. */
    public static final String COMMANDS = "/api/v1/commands";

    static {
        // The JDK's server otherwise lets a silent client hold one of the threads for ever.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "60");
    }

    private final Map<String, Supplier<Reply>> routes;
    private final Function<Request, Reply> otherwise;
    private final Function<Post, Reply> commands;
    private final String host;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);

    /** Starts serving these paths, and leaves all others to {@code otherwise}. */
    public WebServer(
            String host,
            int port,
            Map<String, Supplier<Reply>> routes,
            Function<Request, Reply> otherwise,
            Function<Post, Reply> commands) {
        this.commands = commands;
        this.otherwise = otherwise;
        this.routes = routes;
        this.host = host;
        try {
            server = HttpServer.create(new InetSocketAddress(host, port), 0);
        } catch (IOException e) {
            throw Failure.of("cannot serve HTTP on " + host + ":" + port + " (choose another with --http-port)", e);
        }
        server.createContext("/", this::answer);
        server.setExecutor(threads);
        server.start();
    }

    /** Returns the address with no final slash, such as {@code http://127.0.0.1:8080}. */
    public String url() {
        return url(host);
    }

    /** As {@link #url()}, with this machine's name in place of an address that stands for all of its own. */
    public String urlForOthers() {
        try {
            return url(
                    server.getAddress().getAddress().isAnyLocalAddress()
                            ? InetAddress.getLocalHost().getHostName()
                            : host);
        } catch (UnknownHostException e) {
            return url();
        }
    }

    private String url(String name) {
        return "http://" + (name.contains(":") ? "[" + name + "]" : name) + ":"
                + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            boolean head = exchange.getRequestMethod().equals("HEAD");
            Request request = Request.of(
                    exchange.getRequestURI(),
                    Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Host"), ""));
            boolean postable = request.path().equals(COMMANDS);
            Reply reply = postable && exchange.getRequestMethod().equals("POST")
                    ? posted(request, exchange)
                    : head || exchange.getRequestMethod().equals("GET")
                            ? routes.getOrDefault(request.path(), () -> otherwise.apply(request))
                                    .get()
                            : Reply.text(405, "only GET and HEAD are served");
            byte[] body = reply.body().getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", reply.contentType());
            exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
            exchange.getResponseHeaders().set("Cache-Control", "no-store");
            exchange.getResponseHeaders().set("Allow", postable ? "GET, HEAD, POST" : "GET, HEAD");
            exchange.sendResponseHeaders(reply.status(), head ? -1 : body.length);
            if (!head) {
                exchange.getResponseBody().write(body);
            }
        }
    }

    private Reply posted(Request request, HttpExchange exchange) throws IOException {
        byte[] body = exchange.getRequestBody().readNBytes(MOST_POSTED_BYTES + 1);
        return body.length > MOST_POSTED_BYTES
                ? Reply.text(413, "a command has at most " + MOST_POSTED_BYTES + " bytes")
                : commands.apply(new Post(
                        request,
                        name -> Objects.requireNonNullElse(
                                exchange.getRequestHeaders().getFirst(name), ""),
                        new String(body, UTF_8)));
    }
}

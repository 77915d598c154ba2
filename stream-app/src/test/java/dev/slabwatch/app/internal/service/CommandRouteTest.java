package dev.slabwatch.app.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.service.http.Post;
import dev.slabwatch.app.internal.service.http.Reply;
import dev.slabwatch.app.internal.service.http.Request;
import dev.slabwatch.app.internal.service.http.WebServer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandRouteTest {
    private static final String QUIET = "{\"command\": \"quiet\", \"stream\": \"shop\", \"for\": \"2h\"}";

    private final List<Order> sent = new ArrayList<>();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "Bearer secret, '', 200",
        "Bearer secret, http://localhost:8080, 200",
        "Bearer secret, https://watch.example.test, 200",
        "Bearer secret, https://other.example.test, 403",
        "Bearer secret, null, 403",
        "Bearer wrong, '', 401",
        "'', '', 401"
    })
    void aCommandNeedsTheTokenAndMustNotComeFromAnotherSite(String authorization, String origin, int status)
            throws IOException {
        assertThat(route().answer(post(authorization, origin, QUIET)).status()).isEqualTo(status);
        assertThat(sent).hasSize(status == 200 ? 1 : 0);
    }

    @Test
    void withoutATokenFileNothingIsTaken() {
        assertThat(new CommandRoute(Samples.config(), sent::add)
                        .answer(post("Bearer ", "", QUIET))
                        .body())
                .contains("command-token-file");
        assertThat(sent).isEmpty();
    }

    @Test
    void aBadCommandIsExplained() throws IOException {
        assertThat(route().answer(post("Bearer secret", "", QUIET.replace("2h", "long")))
                        .body())
                .contains("\"long\" is not");
        assertThat(route().answer(post("Bearer secret", "", "[")).status()).isEqualTo(400);
    }

    @Test
    void theServerHandsOverAPostedCommandButNotOneThatIsTooLong() throws Exception {
        try (WebServer server =
                new WebServer("127.0.0.1", 0, Map.of(), request -> Reply.text(404, ""), route()::answer)) {
            assertThat(statusOfPosting(QUIET, server)).isEqualTo(200);
            assertThat(statusOfPosting(QUIET + " ".repeat(1 << 16), server)).isEqualTo(413);
            assertThat(sent).hasSize(1);
        }
    }

    private static int statusOfPosting(String body, WebServer server) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(server.url() + WebServer.COMMANDS))
                .header("Authorization", "Bearer secret")
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build();
        return HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.discarding())
                .statusCode();
    }

    private CommandRoute route() throws IOException {
        return new CommandRoute(
                Samples.config(
                        "command-token-file=" + Files.writeString(folder.resolve("token"), "secret\n"),
                        "external-url=https://watch.example.test/slabs"),
                sent::add);
    }

    private static Post post(String authorization, String origin, String body) {
        return new Post(
                Request.of(URI.create(WebServer.COMMANDS), "localhost:8080"),
                name -> name.equals("Origin") ? origin : authorization,
                body);
    }
}

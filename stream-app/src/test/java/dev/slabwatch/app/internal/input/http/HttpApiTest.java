package dev.slabwatch.app.internal.input.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.slabwatch.app.MockServer;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ConfigLoader;
import dev.slabwatch.app.internal.config.HttpOptions;
import dev.slabwatch.app.internal.config.Proxies;
import dev.slabwatch.app.internal.config.ServerAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The check in .ci/checks/prometheus has a real server with a private authority and client certificates. */
class HttpApiTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final MockServer server =
            new MockServer(asked -> new MockServer.Said(200, asked.path().equals("/large") ? " ".repeat(5 << 20) : ""));

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void headersAreSentAndASecretsFileIsReadForEachRequest() throws IOException {
        Path password = Files.writeString(folder.resolve("password"), "\ufeffopen sesame\r\n");
        Config config = ConfigLoader.load(
                Optional.empty(),
                Map.of(
                        "SLABWATCH_ALERTMANAGER_HTTP_HEADERS_X_SCOPE_ORGID", "shop",
                        "SLABWATCH_ALERTMANAGER_HTTP_USERNAME", "ann",
                        "SLABWATCH_ALERTMANAGER_HTTP_PASSWORD_FILE", password.toString()),
                List.of());
        HttpApi api = api(server.url(), config.connections().alertmanager(), Map.of());

        api.get("/");
        Files.writeString(password, "new");
        api.get("/");
        Files.delete(password);

        assertThat(server.asked)
                .extracting(
                        MockServer.Asked::authorization,
                        asked -> asked.headers().getFirst("X-Scope-OrgID"))
                .containsExactly(
                        tuple(Logins.basic("ann:open sesame"), "shop"), tuple(Logins.basic("ann:new"), "shop"));
        assertThatThrownBy(() -> api.get("/")).isInstanceOf(IOException.class).hasMessageContaining("no such file");
    }

    @Test
    void aRequestGoesThroughTheProxyWithItsLogin() throws IOException {
        HttpApi api = api(
                "http://prometheus.invalid",
                HttpOptions.NONE,
                Map.of("HTTP_PROXY", server.url().replace("//", "//ann:secret@")));

        assertThat(api.get("/x").status()).isEqualTo(200);
        assertThat(server.asked.get(0).headers().getFirst("Host")).isEqualTo("prometheus.invalid");
        assertThat(server.asked.get(0).headers().getFirst("Proxy-Authorization"))
                .isEqualTo(Logins.basic("ann:secret"));
        assertThat(api.toString()).contains("proxy").doesNotContain("secret");
    }

    @ParameterizedTest
    @CsvSource({
        "https://a.test, true", "http://a.test, false", "https://localhost:1, false", "https://corp.test, false",
                "https://p.corp.test, false",
        "https://mycorp.test, true", "https://10.1.255.3, false", "https://10.2.0.3, true",
                "https://b.test:9090, false", "https://b.test, true"
    })
    void noProxyListsTheServersThatAreReachedDirectly(String server, boolean proxied) {
        Proxies proxies = new Proxies(
                Map.of("https_proxy", "proxy.test:3128", "NO_PROXY", ".corp.test, 10.1.0.0/16,b.test:9090"));
        assertThat(proxies.forServer(ServerAddress.parse(server)).isPresent()).isEqualTo(proxied);
    }

    @Test
    void aProxyThatIsNoHttpAddressIsRefusedByItsVariable() {
        assertThatThrownBy(() -> new Proxies(Map.of("https_proxy", "socks5://proxy.test"))
                        .forServer(ServerAddress.parse("https://a.test")))
                .hasMessageContaining("the variable https_proxy must be an address");
    }

    @Test
    void anAnswerOverTheLimitIsCutOff() {
        assertThatThrownBy(() -> api(server.url(), HttpOptions.NONE, Map.of()).get("/large"))
                .hasMessage("its answer is over the limit of 4 MB");
    }

    private static HttpApi api(String url, HttpOptions options, Map<String, String> environment) {
        return new HttpApi(ServerAddress.parse(url), options, new Proxies(environment), PATIENCE);
    }
}

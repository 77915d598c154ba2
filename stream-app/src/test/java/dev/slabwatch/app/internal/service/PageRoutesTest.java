package dev.slabwatch.app.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.service.http.Request;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;

class PageRoutesTest {
    @Test
    void onLoopbackThePageAnswersOnlyToLocalNames() {
        PageRoutes routes = new PageRoutes(Samples.config("external-url=https://watch.example.test/slabs"));
        assertThat(routes.answer(Request.of(URI.create("/api/v1/streams"), "localhost"))
                        .status())
                .isEqualTo(503);
        routes.view().orElseThrow().started(List::of);
        for (String path : List.of("/", "/page/streams", "/api/v1/streams", "/api/v1/incidents?stream=a")) {
            for (String host : List.of("localhost:8080", "127.0.0.1", "[::1]:80", "watch.example.test")) {
                assertThat(routes.answer(Request.of(URI.create(path), host)).status())
                        .isEqualTo(200);
            }
            for (String host : List.of("example.test", "localhost.example.test:8080", "127.0.0.1.example.test", "")) {
                assertThat(routes.answer(Request.of(URI.create(path), host)).status())
                        .isEqualTo(403);
            }
        }
    }

    @Test
    void beyondLoopbackThePageIsOffAndSaysHowToSwitchItOn() {
        PageRoutes routes = new PageRoutes(Samples.config("http-host=0.0.0.0"));
        assertThat(routes.view()).isEmpty();
        assertThat(routes.answer(Request.of(URI.create("/"), "example.test")).body())
                .contains("The page is off", "page=on");
        assertThat(routes.answer(Request.of(URI.create("/api/v1/incidents"), "example.test"))
                        .status())
                .isEqualTo(404);
    }

    @Test
    void theSettingSwitchesThePageOnOrOffAnywhere() {
        PageRoutes routes = new PageRoutes(Samples.config("http-host=0.0.0.0", "page=on"));
        assertThat(routes.answer(Request.of(URI.create("/"), "example.test")).body())
                .startsWith("<!doctype html>");
        assertThat(new PageRoutes(Samples.config("page=off")).view()).isEmpty();
    }
}

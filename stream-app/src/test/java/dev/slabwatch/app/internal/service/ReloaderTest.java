package dev.slabwatch.app.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ConfigLoader;
import dev.slabwatch.app.internal.config.QuerySource;
import dev.slabwatch.app.internal.orders.Reload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReloaderTest {
    private final List<Reload> sent = new ArrayList<>();

    private final List<List<QuerySource>> sources = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void onlyAGoodFileWithOtherRulesIsSentUnlessAReloadIsAskedFor() throws IOException {
        Path file = Files.writeString(folder.resolve("slabwatch.yaml"), "direction: up");
        Supplier<Config> load = () -> ConfigLoader.load(Optional.of(file), Map.of(), List.of());
        Reloader reloader = new Reloader(file, load.get(), load);

        for (String text : List.of("direction: sideways", "direction: up\nrank: 3", "direction: down")) {
            Files.writeString(file, "");
            poll(reloader);
            Files.writeString(file, text);
            poll(reloader);
            poll(reloader);
        }
        assertThat(sent).singleElement().satisfies(reload -> {
            assertThat(reload.before().forStream("any")).isEqualTo(Map.of("direction", "up"));
            assertThat(reload.after().forStream("any")).isEqualTo(Map.of("direction", "down"));
        });

        reloader.ask();
        poll(reloader);
        assertThat(sent).hasSize(2);
        assertThat(sources).isEmpty();

        Files.writeString(file, "direction: down\nsources: [{name: a, prometheus: 'http://localhost:1', query: up}]");
        poll(reloader);
        poll(reloader);
        assertThat(sent).hasSize(2);
        assertThat(sources)
                .singleElement()
                .satisfies(
                        list -> assertThat(list).extracting(QuerySource::name).containsExactly("a"));
    }

    private void poll(Reloader reloader) {
        reloader.poll(json -> sent.add(Reload.parse(json)), sources::add);
    }
}

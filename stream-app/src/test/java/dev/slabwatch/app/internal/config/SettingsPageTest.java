package dev.slabwatch.app.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SettingsPageTest {
    private static final Path PAGE = Path.of("../docs/settings.md");

    @Test
    void theTablesMatchTheDefinitions() throws IOException {
        String expected = withTable(
                withTable(Files.readString(PAGE), "detector", DetectorSettings.ALL), "service", ServiceSettings.ALL);
        expected = withTable(expected, "event", EventSettings.ALL);
        expected = withTable(expected, "source", SourceSection.ALL);
        if (Boolean.getBoolean("regenerate")) {
            Files.writeString(PAGE, expected);
        }
        assertThat(Files.readString(PAGE))
                .withFailMessage("docs/settings.md is out of date; mvn verify -Dregenerate updates it")
                .isEqualTo(expected);
    }

    private static String withTable(String page, String name, List<Setting<?>> settings) {
        String opening = "<!-- " + name + " settings -->\n";
        assertThat(page).contains(opening);
        int start = page.indexOf(opening) + opening.length();
        return page.substring(0, start)
                + "| Setting | Default | Values | Meaning |\n|---|---|---|---|\n"
                + settings.stream().map(SettingsPageTest::row).collect(Collectors.joining())
                + page.substring(page.indexOf("<!-- end -->", start));
    }

    private static String row(Setting<?> setting) {
        String fallback = setting.defaultText().isEmpty() ? "empty" : "`" + setting.defaultText() + "`";
        // The page says once what an error message has to spell out each time.
        String values = setting.allowed()
                .replaceAll("^(one of|a whole number from) | \\(a mode is [^)]*\\)", "")
                .replace("up to 200 letters, digits, dots, hyphens and underscores", "a Kafka name")
                .replace(
                        "an http:// or https:// address, with no underscore in its host and any login percent-encoded",
                        "an address")
                .replace(
                        "patterns separated by `;`, each with a name, a position or `*` for each axis, separated by `,`",
                        "patterns of cells");
        return List.of("`" + setting.name() + "`", fallback, values, setting.description()).stream()
                .map(cell -> cell.replace("|", "\\|"))
                .collect(Collectors.joining(" | ", "| ", " |\n"));
    }
}

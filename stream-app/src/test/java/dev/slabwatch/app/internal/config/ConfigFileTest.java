package dev.slabwatch.app.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM"})
    void noBreakSpacesFromAWebPageAreSpacesExceptInValues(String encoding) throws IOException {
        assertThat(read("kafka:\n\u00a0\u00a0a.b\u00a0:\u00a0x\u00a0y\n", encoding).general)
                .extracting(setting -> setting.name() + "=" + setting.text())
                .containsExactly("kafka.a.b=x\u00a0y");
    }

    @Test
    void aLegacyCodePageIsHarmlessInACommentAndRefusedByLineInAValue() throws IOException {
        assertThat(read("# réglages\nrank: 3\n", "windows-1252").general)
                .extracting(Assignment::text)
                .containsExactly("3");
        assertThatThrownBy(() -> read("rank: 3\ndata-dir: café\n", "windows-1252"))
                .hasMessageContainingAll("line 2", "UTF-8");
    }

    private ConfigFile read(String text, String encoding) throws IOException {
        return new ConfigFile(Files.writeString(folder.resolve("c.yaml"), text, Charset.forName(encoding)));
    }
}

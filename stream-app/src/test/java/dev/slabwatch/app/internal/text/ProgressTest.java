package dev.slabwatch.app.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProgressTest {
    @Test
    void aTerminalsLineIsErasedBeforeANoteAndAtTheEnd() {
        assertThat(shown(true)).isEqualTo("<one<note\n<two<");
    }

    @Test
    void aLogGetsWholeLines() {
        assertThat(shown(false)).isEqualTo("one\nnote\ntwo\n");
    }

    private static String shown(boolean terminal) {
        StringWriter log = new StringWriter();
        try (Progress progress = new Progress(new PrintWriter(log), terminal, Duration.ofDays(1), Duration.ofDays(1))) {
            progress.show("one");
            progress.draw();
            progress.say("note");
            progress.show("two");
            progress.draw();
        }
        return log.toString().replace("\r\033[K", "<").replaceAll("\\[\\d+ s] ", "");
    }
}

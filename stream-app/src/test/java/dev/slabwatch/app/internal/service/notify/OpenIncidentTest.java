package dev.slabwatch.app.internal.service.notify;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class OpenIncidentTest {
    @Test
    void anIncidentThatWasStoredInFormatTwoOpens() throws IOException {
        String stored = """
                {"stream":"s","id":1,"start":2,"lastAlertSeq":3,"lastAlertTime":4,"seen":5,"interval":6,"peak":7.5,"reasons":"r","cells":"c"}""";

        assertThat(new ObjectMapper().readValue(stored, OpenIncident.class))
                .isEqualTo(new OpenIncident("s", 1, 2, 3, 4, 5, 6, 7.5, "r", "c"));
    }
}

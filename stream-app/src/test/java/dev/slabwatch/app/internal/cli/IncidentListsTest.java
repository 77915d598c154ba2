package dev.slabwatch.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.kafka.client.SlabSender;
import dev.slabwatch.app.internal.service.Service;
import dev.slabwatch.schemas.SlabCodec;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The incidents topic, and all that shows it, on a real broker. */
class IncidentListsTest extends OwnApplication {
    private static final ObjectMapper JSON = new ObjectMapper();

    @Test
    void theTopicTheApiTheCommandsAndAReplayAgreeAndOutliveALostDisk() throws Exception {
        send("over & done", 200);
        send("open", Samples.SPIKE + 5);
        try (Service service = new Service(config)) {
            awaitJudged(service);
        }
        assertThat(read(name + "-incidents")).hasSize(3);
        assertThat(cluster.settings(name + "-incidents").isCompacted()).isTrue();
        List<JsonNode> listed = lines(command("incidents", "--json").out());
        assertThat(listed)
                .extracting(incident -> incident.get("state").asText())
                .containsExactly("open", "ended");

        try (Service service = new Service(config("data-dir=" + folder.resolve("another disk")))) {
            assertThat(json(service, "incidents").get("incidents")).containsExactlyElementsOf(listed);
            assertThat(json(service, "incidents?stream=over+%26+done").get("incidents"))
                    .containsExactly(listed.get(1));
            assertThat(json(service, "streams").get("streams"))
                    .containsExactlyElementsOf(
                            lines(command("streams", "--json").out()))
                    .extracting(
                            stream -> stream.get("status").asText(),
                            stream -> stream.get("lastSeq").asInt(),
                            stream -> stream.has("openIncident"))
                    .containsExactly(tuple("alert", Samples.SPIKE + 4, true), tuple("normal", 199, false));
        }

        Path out = folder.resolve(name + "-replay");
        command("backtest", "--topic", name + ".slabs", "--out", out.toString());
        assertThat(lines(Files.readString(out.resolve("incidents.jsonl")))).containsExactlyInAnyOrderElementsOf(listed);
        String headline = listed.get(0).get("headline").asText();
        assertThat(command("streams").out().lines())
                .hasSize(3)
                .element(1)
                .asString()
                .startsWith("open ")
                .endsWith(headline);
        assertThat(command("incidents", "--stream", "over*").out().lines())
                .hasSize(2)
                .last()
                .asString()
                .containsPattern("^over & done +150 +recovered +1970-01-01T00:02:30Z ")
                .endsWith(headline);
        assertThat(command("incidents", "--open", "--stream", "over*").out()).isEmpty();
        assertThat(command("tail", "--from-beginning", "--alerts-only", "--count=1")
                        .out())
                .contains("incident #150 (recovered): " + headline);
    }

    @Test
    void aCommandSaysWhenTheServiceHasNeverRun() {
        assertThat(command("incidents").log()).contains("there is no topic \"" + name + "-incidents\"");
    }

    private static JsonNode json(Service service, String route) throws IOException {
        try (InputStream answer =
                URI.create(service.url() + "/api/v1/" + route).toURL().openStream()) {
            return JSON.readTree(answer);
        }
    }

    private static List<JsonNode> lines(String text) throws IOException {
        return JSON.readerFor(JsonNode.class).<JsonNode>readValues(text).readAll();
    }

    private void send(String stream, int count) {
        try (SlabSender sender = new SlabSender(cluster, name + ".slabs")) {
            Samples.slabs(count, 1).forEach(slab -> sender.send(stream, SlabCodec.toJson(slab), "a slab"));
            sender.flush();
        }
    }
}

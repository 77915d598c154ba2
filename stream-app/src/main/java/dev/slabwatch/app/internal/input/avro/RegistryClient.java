package dev.slabwatch.app.internal.input.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.app.internal.config.ServerAddress;
import dev.slabwatch.app.internal.input.http.HttpApi;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;

/** Looks schemas up through a schema registry's REST API. Thread-safe. */
final class RegistryClient {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /**
     * The registry's codes for a subject, a version or a schema that it does not have. Any other 404 is from a wrong
     * path.
     */
    private static final Set<Integer> NOT_FOUND = Set.of(40401, 40402, 40403);

    /** How the records with one schema id are written. */
    sealed interface Encoding {
        record Avro(Schema schema) implements Encoding {}

        record JsonText() implements Encoding {}

        record Unreadable(String reason) implements Encoding {}
    }

    private final HttpApi server;

    RegistryClient(ServerAddress address) {
        server = new HttpApi(address, PATIENCE);
    }

    /**
     * Returns the registry's word on an id.
     *
     * @throws IOException if it gave none, because it is down, refuses the login, or is not at this address
     */
    Encoding lookUp(int id) throws IOException {
        Optional<JsonNode> found = get("/schemas/ids/" + id);
        if (found.isEmpty()) {
            return new Encoding.Unreadable("the schema registry has no schema with id " + id);
        }
        String type = found.get().path("schemaType").asText("AVRO");
        try {
            return switch (type) {
                case "AVRO" ->
                    new Encoding.Avro(parse(
                            found.get(),
                            new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false),
                            new HashSet<>()));
                case "JSON" -> new Encoding.JsonText();
                default ->
                    new Encoding.Unreadable(
                            "schema " + id + " is of type " + type + ", but events must be Avro or JSON");
            };
        } catch (AvroRuntimeException | IllegalArgumentException e) {
            return new Encoding.Unreadable("schema " + id + " is not valid Avro: " + e.getMessage());
        }
    }

    @Override
    public String toString() {
        return server.toString();
    }

    /** The schemas that one refers to are parsed before it, each once. */
    private Schema parse(JsonNode entry, Schema.Parser parser, Set<String> parsed) throws IOException {
        for (JsonNode reference : entry.path("references")) {
            String path = "/subjects/"
                    + URLEncoder.encode(reference.path("subject").asText(), UTF_8)
                            .replace("+", "%20") + "/versions/"
                    + reference.path("version").asInt();
            if (parsed.add(path)) {
                // Old records may refer to a version that has since been deleted softly.
                parse(
                        get(path + "?deleted=true")
                                .orElseThrow(() -> new IllegalArgumentException("the registry lacks " + path)),
                        parser,
                        parsed);
            }
        }
        return parser.parse(entry.path("schema").asText());
    }

    private Optional<JsonNode> get(String path) throws IOException {
        HttpApi.Answer answer = server.get(path);
        JsonNode body;
        try {
            body = JSON.readTree(answer.body());
        } catch (IOException e) {
            throw new IOException(answer.inWords(), e);
        }
        if (answer.status() == 200 && body.path("schema").isTextual()) {
            return Optional.of(body);
        }
        if (answer.status() == 404 && NOT_FOUND.contains(body.path("error_code").asInt())) {
            return Optional.empty();
        }
        throw new IOException(answer.inWords());
    }
}

package dev.slabwatch.app.internal.input.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.app.internal.config.Connections;
import dev.slabwatch.app.internal.config.ServerAddress;
import dev.slabwatch.app.internal.input.http.HttpApi;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

    private static final Pattern APICURIO_API = Pattern.compile("/apis/(?<api>registry|ccompat)/v\\d+$");

    /** A subject outside the default context starts with the context's name, as in {@code :.eu:orders-value}. */
    private static final Pattern CONTEXT = Pattern.compile("^:\\.[^:]*:");

    /** How the records with one schema id are written. */
    sealed interface Encoding {
        record Avro(Schema schema) implements Encoding {}

        record JsonText() implements Encoding {}

        record Unreadable(String reason) implements Encoding {}
    }

    private final HttpApi server;

    /** The path of Confluent's API, and that of Apicurio's own if the address is one of Apicurio's. */
    private final String confluent;

    private final Optional<String> apicurio;

    RegistryClient(ServerAddress address, Connections connections) {
        Matcher api = APICURIO_API.matcher(address.base());
        boolean own = api.find() && api.group("api").equals("registry");
        confluent = own ? "/apis/ccompat/v7" : api.find(0) ? api.group() : "";
        apicurio = confluent.isEmpty() ? Optional.empty() : Optional.of(own ? api.group() : "/apis/registry/v2");
        server = new HttpApi(
                new ServerAddress(api.replaceFirst(""), address.login()),
                connections.registry(),
                connections.proxies(),
                PATIENCE);
    }

    /**
     * Returns the registry's word on an id.
     *
     * @throws IOException if it gave none, because it is down, refuses the login, or is not at this address
     */
    Encoding lookUp(SchemaId id) throws IOException {
        Optional<JsonNode> found = entry(id);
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
        return server + confluent;
    }

    /** Returns a schema as Confluent's API gives it, if the registry has it. */
    private Optional<JsonNode> entry(SchemaId id) throws IOException {
        if (id.kind() == SchemaId.Kind.GUID) {
            return get("/schemas/guids/" + id);
        }
        if (id.kind() == SchemaId.Kind.GLOBAL && apicurio.isPresent()) {
            return byGlobalId(id, apicurio.get());
        }
        // A producer may file its schemas under other subjects than its topic's.
        Optional<JsonNode> inContext = get("/schemas/ids/" + id + "?subject=" + encoded(id.subject()));
        return inContext.isPresent() ? inContext : get("/schemas/ids/" + id);
    }

    /** Apicurio's imitation of Confluent's API would take a global id for a content id, and give another schema. */
    private Optional<JsonNode> byGlobalId(SchemaId id, String api) throws IOException {
        HttpApi.Answer answer = server.get(
                api + "/ids/globalIds/" + id + (api.endsWith("/v2") ? "?dereference=true" : "?references=DEREFERENCE"));
        String text = new String(answer.body(), UTF_8);
        if (answer.status() == 404 && text.contains("NotFoundException") && text.contains("Artifact")) {
            return Optional.empty();
        }
        if (answer.status() != 200) {
            throw new IOException(answer.inWords());
        }
        return Optional.of(JSON.createObjectNode()
                .put("schema", text)
                .put(
                        "schemaType",
                        answer.response()
                                .headers()
                                .firstValue("X-Registry-ArtifactType")
                                .orElse("AVRO")));
    }

    /** The schemas that one refers to are parsed before it, each once. They are in its own context, unless they name another. */
    private Schema parse(JsonNode entry, Schema.Parser parser, Set<String> parsed) throws IOException {
        for (JsonNode reference : entry.path("references")) {
            String subject = reference.path("subject").asText();
            Matcher context = CONTEXT.matcher(entry.path("subject").asText());
            String path = "/subjects/"
                    + encoded(context.find() && !CONTEXT.matcher(subject).find() ? context.group() + subject : subject)
                    + "/versions/" + reference.path("version").asInt();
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
        HttpApi.Answer answer = server.get(confluent + path);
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

    private static String encoded(String subject) {
        return URLEncoder.encode(subject, UTF_8).replace("+", "%20");
    }
}

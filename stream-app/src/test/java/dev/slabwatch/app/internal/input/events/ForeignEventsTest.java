package dev.slabwatch.app.internal.input.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.slabwatch.app.MockRegistry;
import dev.slabwatch.app.MockServer;
import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.input.avro.Carrier;
import dev.slabwatch.app.internal.input.avro.SchemaId;
import dev.slabwatch.app.internal.input.http.Logins;
import dev.slabwatch.app.internal.kafka.client.PackedHeaders;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.schemas.VerdictRecord;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Events that were not written for Slabwatch: in Connect's envelope, in Avro, and with any key or none. */
class ForeignEventsTest {
    private static final String ORDER = """
            {"type": "record", "name": "Order", "fields": [
              {"name": "shop", "type": ["null", "string"]},
              {"name": "at", "type": %s},
              {"name": "amount", "type": {"type": "bytes", "logicalType": "decimal", "precision": 9, "scale": 2}},
              {"name": "tags", "type": {"type": "map", "values": {"type": "array", "items": "long"}}}]}""";
    private static final String MILLIS = "{\"type\": \"long\", \"logicalType\": \"timestamp-millis\"}";

    private final MockRegistry registry = new MockRegistry();
    private final EventDecoder decoder = EventDecoder.of(
            Samples.config("schema-registry-url=" + registry.url().replace("//", "//ann:s%40cret@")),
            false,
            line -> {});

    private static final Carrier NO_HEADERS = new Carrier("t", name -> Optional.empty());

    @AfterEach
    void stop() {
        decoder.close();
        registry.close();
    }

    @ParameterizedTest
    @CsvSource({
        "long, timestamp-millis, 1500, 1970-01-01T00:00:01.500Z",
        "long, timestamp-micros, 1777629600000123, 2026-05-01T10:00:00Z",
        "long, timestamp-nanos, 2000000000, 1970-01-01T00:00:02Z",
        "long, local-timestamp-millis, 1777629600000, 2026-05-01T08:00:00Z",
        "int, date, 20574, 2026-04-30T22:00:00Z"
    })
    void avrosLogicalTypesSayWhatANumberMeans(String type, String logical, long number, Instant time) {
        Schema schema = registry.register(
                1, ORDER.formatted("{\"type\": \"" + type + "\", \"logicalType\": \"" + logical + "\"}"));

        Event event = read(
                order(1, schema, type.equals("int") ? (Object) (int) number : (Object) number),
                "event-time=at",
                "event-axes=shop",
                "event-value=amount",
                "time-zone=Europe/Berlin");

        assertThat(event)
                .isEqualTo(new Event(time.toEpochMilli(), List.of("north"), List.of(OptionalDouble.of(-12.34))));
        assertThat(registry.asked())
                .singleElement()
                .extracting(MockServer.Asked::authorization)
                .isEqualTo(Logins.basic("ann:s@cret"));
    }

    @Test
    void aSchemaMayReferToOthers() {
        String place =
                "{\"type\": \"record\", \"name\": \"Place\", \"fields\": [{\"name\": \"city\", \"type\": \"string\"}]}";
        String visit = "{\"type\": \"record\", \"name\": \"Visit\", \"fields\": [{\"name\": \"to\", \"type\": %s}]}";
        registry.put("/subjects/a place/versions/3", place, "");
        registry.put(
                "/schemas/ids/2",
                visit.formatted("\"Place\""),
                "\"references\": [{\"name\": \"Place\", \"subject\": \"a place\", \"version\": 3}],");
        Schema whole = new Schema.Parser().parse(visit.formatted(place));

        byte[] value = MockRegistry.framed(
                2,
                whole,
                MockRegistry.record(
                        whole, MockRegistry.record(whole.getField("to").schema(), "Oslo")));

        assertThat(read(value, "event-axes=to.city").names()).containsExactly("Oslo");
    }

    @Test
    void theRegistrysOwnWordRefusesAnEventAndJsonSchemasAreReadAsJson() {
        registry.put("/schemas/ids/3", "{}", "\"schemaType\": \"JSON\",");
        registry.put("/schemas/ids/4", "message M {}", "\"schemaType\": \"PROTOBUF\",");

        assertThat(read(bytes("\0\0\0\0\3{\"a\": 1}"), "event-axes=a").names()).containsExactly("1");
        assertThatThrownBy(() -> read(bytes("\0\0\0\0\4x"), "event-axes=a"))
                .isInstanceOf(RefusedSlabException.class)
                .hasMessageContaining("of type PROTOBUF");
        assertThatThrownBy(() -> read(bytes("\0\0\0\0\5x"), "event-axes=a"))
                .isInstanceOf(RefusedSlabException.class)
                .hasMessageContaining("no schema with id 5");
    }

    @Test
    void aWrongAddressIsAnOutageAndRefusesNothing() throws Exception {
        CompletableFuture<String> said = new CompletableFuture<>();
        try (EventDecoder lost = EventDecoder.of(
                Samples.config("schema-registry-url=" + registry.url() + "/wrong"), true, said::complete)) {
            assertThat(lost.isReadyFor(bytes("\0\0\0\0\1x"), SchemaId.Part.VALUE, NO_HEADERS))
                    .isFalse();
            assertThat(said.get(30, TimeUnit.SECONDS)).contains("status 404", "its events wait");
            assertThat(lost.isWaiting()).isTrue();
        }
    }

    @Test
    void damagedAvroIsRefusedWhateverLengthsItClaims() {
        byte[] whole = order(1, registry.register(1, ORDER.formatted(MILLIS)), 0L);
        Random random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 5000; trial++) {
            byte[] damaged = Arrays.copyOf(whole, 5 + random.nextInt(whole.length + 5));
            int from = 5 + random.nextInt(damaged.length - 4);
            Arrays.fill(damaged, from, Math.min(damaged.length, from + random.nextInt(6)), (byte) random.nextInt(256));
            try {
                read(damaged, "event-axes=shop", "event-time=at");
            } catch (RefusedSlabException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(4000, 4999);
    }

    @Test
    void connectsEnvelopeIsUnwrappedAndItsOwnFieldsStillWork() {
        byte[] value = bytes("""
                {"schema": {"type": "struct", "fields": [{"field": "after", "type": "struct", "fields": [
                   {"field": "sum", "type": "bytes", "name": "org.apache.kafka.connect.data.Decimal", "parameters": {"scale": "2"}},
                   {"field": "day", "type": "int32", "name": "io.debezium.time.Date"}]}]},
                 "payload": {"after": {"shop": "north", "sum": "BNI=", "day": 1}}}""");

        assertThat(read(
                        value,
                        "event-axes=after.shop,payload.after.shop",
                        "event-value=after.sum",
                        "event-time=after.day"))
                .isEqualTo(new Event(86_400_000, List.of("north", "north"), List.of(OptionalDouble.of(12.34))));
    }

    @Test
    void aWrappedKeyNamesTheStreamByItsValuesAndAnyOtherByItsText() {
        Schema pair = registry.register(
                6,
                "{\"type\": \"record\", \"name\": \"Key\", \"fields\": [{\"name\": \"a\", \"type\": \"string\"}, {\"name\": \"b\", \"type\": \"int\"}]}");
        StreamNamer byKey = new StreamNamer(Samples.config(), decoder);

        assertThat(route(byKey, bytes("{\"schema\": null, \"payload\": \"north\"}"), event("{}")))
                .isEqualTo(new Route.ToStream("north"));
        assertThat(route(byKey, MockRegistry.framed(6, pair, MockRegistry.record(pair, "north", 7)), Optional.empty()))
                .isEqualTo(new Route.Reset("north,7"));
        assertThat(route(byKey, bytes("{\"id\": 1}"), event("{}"))).isEqualTo(new Route.ToStream("{\"id\": 1}"));
    }

    @Test
    void aTemplateNamesTheStreamAndARowsRemovalForgetsNothing() {
        StreamNamer byShop =
                new StreamNamer(Samples.config("event-stream=orders-{after.shop}", "event-axes=after.item"), decoder);
        StreamNamer byTable =
                new StreamNamer(Samples.config("event-stream={source.table}/{key.id}", "event-axes=op"), decoder);
        Optional<EventRecord> deletion = event("{\"op\": \"d\", \"after\": null, \"source\": {\"table\": \"orders\"}}");

        assertThat(route(byShop, null, event("{\"after\": {\"shop\": 7}}"))).isEqualTo(new Route.ToStream("orders-7"));
        assertThat(route(byShop, bytes("orders-7"), Optional.empty())).isEqualTo(new Route.Skipped());
        assertThat(route(byShop, null, deletion)).isEqualTo(new Route.Skipped());
        assertThat(route(byTable, bytes("{\"id\": 1}"), deletion)).isEqualTo(new Route.ToStream("orders/1"));
        assertThat(route(byShop, null, event("{\"after\": {}}")))
                .isInstanceOfSatisfying(
                        Route.Refused.class,
                        refused -> assertThat(refused.refusal().message())
                                .contains("\"after.shop\", which event-stream names"));
        assertThatThrownBy(() -> Samples.config("event-stream=orders-{shop")).hasMessageContaining("fields in braces");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "                    | __value_schema_id        | 0000000007                         |                    | /schemas/ids/7",
                "                    | __value_schema_id        | 0100000000000000010000000000000002 |                    | /schemas/guids/00000000-0000-0001-0000-000000000002",
                "                    | apicurio.value.globalId  | 0000000000000007                   |                    | /schemas/ids/7",
                "                    |                          |                                    | 000000000000000007 | /schemas/ids/7",
                "/apis/ccompat/v7    |                          |                                    | 000000000000000007 | /apis/registry/v2/ids/globalIds/7",
                "/apis/registry/v3   | apicurio.value.globalId  | 0000000000000007                   |                    | /apis/registry/v3/ids/globalIds/7",
                "/apis/registry/v2   | apicurio.value.contentId | 0000000000000007                   |                    | /apis/ccompat/v7/schemas/ids/7",
                "/apis/ccompat/v6    |                          |                                    | 0000000007         | /apis/ccompat/v6/schemas/ids/7"
            })
    void aSchemaIsFoundWhereverItsRegistryPutsItsId(
            String api, String header, String content, String prefix, String path) {
        String schema = "{\"type\": \"record\", \"name\": \"R\", \"fields\": [{\"name\": \"n\", \"type\": \"int\"}]}";
        String answer = path.contains("globalIds") ? schema : "{\"schema\": " + TextNode.valueOf(schema) + "}";
        Headers headers = header == null
                ? new RecordHeaders()
                : new RecordHeaders().add(header, HexFormat.of().parseHex(content));
        byte[] value = HexFormat.of().parseHex((prefix == null ? "" : prefix) + "54");
        try (MockServer server = new MockServer(asked -> asked.path().equals(path)
                        ? new MockServer.Said(200, answer)
                        : new MockServer.Said(404, "{\"error_code\": 40403}"));
                EventDecoder own = EventDecoder.of(
                        Samples.config("schema-registry-url=" + server.url() + (api == null ? "" : api)),
                        false,
                        line -> {})) {
            EventRecord record =
                    new EventRecord(new VerdictRecord.Source("t", 0, 0), 0, PackedHeaders.pack(headers), value);
            assertThat(own.event(record).path("n").asInt()).isEqualTo(42);
        }
    }

    @Test
    void anIdAndItsReferencesAreLookedUpInTheContextOfTheTopicsSubject() {
        Map<String, String> schemas = Map.of("/schemas/ids/1 t-value", """
                {"subject": ":.eu:t-value", "references": [{"subject": "size", "version": 1}],
                 "schema": "{\\"type\\": \\"record\\", \\"name\\": \\"R\\", \\"fields\\": [{\\"name\\": \\"n\\", \\"type\\": \\"Size\\"}]}"}""", "/subjects/:.eu:size/versions/1 null", """
                {"schema": "{\\"type\\": \\"enum\\", \\"name\\": \\"Size\\", \\"symbols\\": [\\"S\\", \\"L\\"]}"}""");
        try (MockServer server = new MockServer(asked -> Optional.ofNullable(schemas.get(
                                asked.path() + " " + asked.parameters().get("subject")))
                        .map(body -> new MockServer.Said(200, body))
                        .orElse(new MockServer.Said(404, "{\"error_code\": 40403}")));
                EventDecoder own =
                        EventDecoder.of(Samples.config("schema-registry-url=" + server.url()), false, line -> {})) {
            assertThat(own.event(event("\0\0\0\0\1\2").orElseThrow()).path("n").asText())
                    .isEqualTo("L");
        }
    }

    /** The change is made at 01:00 UTC, which is 10:00 in Tokyo. */
    @ParameterizedTest
    @CsvSource({
        "io.debezium.time.MicroTimestamp, 1777629600000000, 2026-05-01T01:00:00Z",
        "io.debezium.time.Timestamp,      1777597200000,    2026-05-01T01:00:00Z",
        "a plain number,                  1777629600000,    2026-05-01T10:00:00Z",
        ",                                1777629600000000, 2026-05-01T01:00:00Z",
        ",                                1777597200000,    2026-05-01T01:00:00Z"
    })
    void aTimeFromAColumnWithNoZoneIsOnTheClocksOfTimeZoneUnlessItIsPlainlyUtc(String type, long number, Instant time) {
        String change = "{'op': 'c', 'after': {'at': " + number
                + "}, 'source': {'connector': 'postgresql', 'ts_ms': 1777597200500}}";
        String schema = "{'fields': [{'field': 'after', 'fields': [{'field': 'at', 'name': '" + type + "'}]}]}";
        String json = type == null ? change : "{'schema': " + schema + ", 'payload': " + change + "}";

        assertThat(read(bytes(json.replace('\'', '"')), "event-axes=op", "event-time=after.at", "time-zone=Asia/Tokyo")
                        .time())
                .isEqualTo(time.toEpochMilli());
    }

    @Test
    void aDecimalWithNoSchemaNamesTheCure() {
        for (String amount : List.of("\"BNI=\"", "{\"scale\": 2, \"value\": \"BNI=\"}")) {
            assertThatThrownBy(() -> read(bytes("{\"k\": 1, \"v\": " + amount + "}"), "event-axes=k", "event-value=v"))
                    .hasMessageContaining("decimal.handling.mode");
        }
    }

    @Test
    void anEventThatIsLeftOutNeedsNoFieldsToNameItsStream() {
        StreamNamer inserts =
                new StreamNamer(Samples.config("event-stream={shop}", "event-where=__deleted != true"), decoder);
        assertThat(route(inserts, null, event("{\"__deleted\": \"true\"}"))).isEqualTo(new Route.Skipped());
        assertThat(route(inserts, null, event("{\"__deleted\": \"false\"}"))).isInstanceOf(Route.Refused.class);
    }

    @Test
    void aLoginInAnAddressIsNeverShown() {
        assertThat(Samples.config("schema-registry-url=https://ann:secret@registry.test/x")
                        .toYaml())
                .contains("https://registry.test/x")
                .doesNotContain("secret");
        assertThatThrownBy(() -> Samples.config("alertmanager-url=htp://ann:secret@host"))
                .hasMessageContaining("htp://host")
                .hasMessageNotContaining("secret");
    }

    private Event read(byte[] value, String... settings) {
        return EventRules.of(Samples.config(settings), "s", 1 << 20, decoder)
                .reader()
                .read(new EventRecord(new VerdictRecord.Source("t", 0, 0), 0, new byte[0], value))
                .orElseThrow();
    }

    private static Route route(StreamNamer namer, byte[] key, Optional<EventRecord> event) {
        return namer.route(key, NO_HEADERS, event);
    }

    private static byte[] order(int id, Schema schema, Object time) {
        return MockRegistry.framed(
                id,
                schema,
                MockRegistry.record(
                        schema,
                        "north",
                        time,
                        ByteBuffer.wrap(BigInteger.valueOf(-1234).toByteArray()),
                        Map.of("a", List.of(1L, 2L))));
    }

    private static Optional<EventRecord> event(String json) {
        return Optional.of(new EventRecord(new VerdictRecord.Source("t", 0, 0), 0, new byte[0], bytes(json)));
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }
}

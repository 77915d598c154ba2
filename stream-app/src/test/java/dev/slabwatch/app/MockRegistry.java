package dev.slabwatch.app;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;

/** A schema registry that follows the documented REST API, and records written for it by Avro's own writer. */
public final class MockRegistry implements AutoCloseable {
    public volatile boolean down;

    private final Map<String, String> documents = new ConcurrentHashMap<>();
    private final MockServer server = new MockServer(asked -> down
            ? new MockServer.Said(503, "")
            : documents.containsKey(asked.path())
                    ? new MockServer.Said(200, documents.get(asked.path()))
                    : new MockServer.Said(
                            404,
                            asked.path().startsWith("/schemas/")
                                    ? "{\"error_code\": 40403, \"message\": \"Schema not found\"}"
                                    : "{\"error_code\": 404}"));

    public String url() {
        return server.url();
    }

    public List<MockServer.Asked> asked() {
        return server.asked;
    }

    /** Serves a schema at a path, with these further fields of the answer. */
    public void put(String path, String schema, String furtherFields) {
        documents.put(path, "{" + furtherFields + "\"schema\": " + JsonNodeFactory.instance.textNode(schema) + "}");
    }

    /** Registers a schema, and returns it parsed. */
    public Schema register(int id, String schema) {
        put("/schemas/ids/" + id, schema, "");
        return new Schema.Parser().parse(schema);
    }

    public static GenericData.Record record(Schema schema, Object... values) {
        GenericData.Record record = new GenericData.Record(schema);
        IntStream.range(0, values.length).forEach(n -> record.put(n, values[n]));
        return record;
    }

    /** Returns a value in the wire format. */
    public static byte[] framed(int id, Schema schema, Object value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(ByteBuffer.allocate(5).put((byte) 0).putInt(id).array());
        BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
        try {
            new GenericDatumWriter<>(schema).write(value, encoder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    @Override
    public void close() {
        server.close();
    }
}

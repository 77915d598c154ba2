package dev.slabwatch.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.TextFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.internal.proto.SlabProto;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PublishedSchemasTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final SlabCodec CODEC = new SlabCodec(100);

    static List<File> slabs() {
        return List.of(new File("examples/slabs").listFiles((folder, name) -> name.endsWith(".json")));
    }

    static List<File> verdicts() {
        return List.of(new File("examples/verdicts").listFiles());
    }

    @ParameterizedTest
    @MethodSource("slabs")
    void anExampleSlabIsValidBeforeAndAfterTheCodec(File example) throws IOException {
        byte[] record = Files.readAllBytes(example.toPath());
        assertThat(problems("slab", record)).isEmpty();
        assertThat(problems("slab", SlabCodec.toJson(CODEC.decode(record)))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "{\"values\": [[1], 2]}", "{\"cells\": [[1]]}", "{\"values\": [1], \"cells\": []}"})
    void theSlabSchemaRejectsWhatIsNoSlab(String record) throws IOException {
        assertThat(problems("slab", record.getBytes(UTF_8))).isNotEmpty();
    }

    @Test
    void theProtobufExampleHoldsTheValuesItsCommentGives() throws IOException {
        SlabProto.Slab message =
                TextFormat.parse(Files.readString(Path.of("examples/slabs/dense.txtpb")), SlabProto.Slab.class);
        Slab slab = CODEC.decode(message.toByteArray());
        assertThat(slab.toArray()).containsExactly(1, 2, 256, -1);
    }

    @ParameterizedTest
    @MethodSource("verdicts")
    void anExampleVerdictIsValidAndIsWhatTheCodecWrites(File example) throws IOException {
        byte[] record = Files.readAllBytes(example.toPath());
        assertThat(problems("verdict", record)).isEmpty();
        assertThat(JSON.readTree(VerdictCodec.encode(VerdictCodec.decode(record))))
                .isEqualTo(JSON.readTree(record));
    }

    @ParameterizedTest
    @ValueSource(strings = {"recovered", "adapted"})
    void anExampleIncidentIsValidAndIsWhatTheCodecWrites(String name) throws IOException {
        byte[] record = Files.readAllBytes(Path.of("examples/incidents/" + name + ".json"));
        assertThat(problems("incident", record)).isEmpty();
        assertThat(JSON.readTree(IncidentCodec.encode(IncidentCodec.decode(record))))
                .isEqualTo(JSON.readTree(record));
    }

    static List<?> problems(String name, byte[] record) throws IOException {
        Schema schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(JSON.readTree(new File("json-schema/" + name + ".schema.json")));
        return schema.validate(JSON.readTree(record));
    }
}

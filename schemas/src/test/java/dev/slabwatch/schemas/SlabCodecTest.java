package dev.slabwatch.schemas;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.RefusedSlabException.Kind;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.internal.proto.SlabProto;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SlabCodecTest {
    static final Path FIXTURES = Path.of("src/test/resources/fixtures");
    private static final SlabCodec CODEC = new SlabCodec(10_000);

    @Test
    void nullAndNanAreMissingCellsAndUnknownFieldsAreIgnored() {
        Slab slab =
                json("\ufeff {'extra': {'a': [1]}, 'id': 7, 'values': [[1, 2.5, null], [NaN, 'NaN', 12345678901]]}");
        assertThat(slab.shape()).isEqualTo(Shape.of(2, 3));
        assertThat(slab.toArray()).containsExactly(1, 2.5, Double.NaN, Double.NaN, Double.NaN, 12345678901.0);
        assertThat(slab.id()).contains("7");
        assertThat(slab.time()).isEmpty();
    }

    @Test
    void repeatedCellsAddUpWhereverTheShapeStands() {
        assertThat(json("{'cells': [[1, 0, 2], [0.0, 1, 5], [1, 0, 1.5]], 'shape': [2, 2]}")
                        .toArray())
                .containsExactly(0, 5, 3.5, 0);
    }

    @Test
    void cellsWithNoShapeAreByName() {
        Slab slab = json("{'cells': [['b', 7, 2], ['a', 'x', 1]]}");
        assertThat(slab.names()).containsExactly(List.of("a", "b"), List.of("7", "x"));
        assertThat(slab.toArray()).containsExactly(0, 1, 2, 0);
        assertThat(json("{'cells': []}").shape()).isEqualTo(Shape.of(0, 0));
        assertThat(json("{'cells': [], 'axes': 1}").shape()).isEqualTo(Shape.of(0));
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '`',
            value = {
                "'2026-05-01', 2026-05-01T00:00:00Z",
                "'2026-05-01 10:00', 2026-05-01T10:00:00Z",
                "'2026-05-01T12:00:00.250+02:00', 2026-05-01T10:00:00.250Z",
                "'2026-05-01T12:00:00+0200', 2026-05-01T10:00:00Z",
                "1777629600000, 2026-05-01T10:00:00Z"
            })
    void timesAreReadInTheirUsualSpellings(String time, Instant expected) {
        assertThat(json("{'values': [1], 'time': " + time + "}").time()).hasValue(expected.toEpochMilli());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                    {'values': [[1, 2], [3]]}                    | MALFORMED  | /values/1 has 1 entries
                    {'values': [[1], 2]}                         | MALFORMED  | mixes numbers and lists
                    {'values': [1, [2]]}                         | MALFORMED  | mixes numbers and lists
                    {'values': [[[[1]]]]}                        | MALFORMED  | one to three axes
                    {'values': []}                               | MALFORMED  | is empty
                    {'values': [1, 'two']}                       | MALFORMED  | /values/1 is "two"
                    {'values': [1, 1e999]}                       | INFINITE   | cell [1] is infinite
                    {'values': [-Infinity]}                      | INFINITE   | cell [0] is infinite
                    {'values': [1, 2], 'shape': [3]}             | MALFORMED  | needs 3 values
                    {'values': [1], 'names': [['a', 'b']]}       | MALFORMED  | but 2 names
                    {'values': [1], 'time': '01/05/2026'}        | MALFORMED  | such as 2026-05-01
                    {'values': [1], 'time': 1e18}                | MALFORMED  | milliseconds
                    {'values': [1], 'cells': []}                 | MALFORMED  | both
                    {'values': [1]} {'values': [2]}              | MALFORMED  | one slab a record
                    {'values': [1                                | MALFORMED  | cut short
                    {'values': [1,]}                             | MALFORMED  | invalid JSON at column
                    {'value': [1]}                               | MALFORMED  | neither
                    [[1, 2]]                                     | MALFORMED  | is an object
                    {'shape': [2, 2], 'cells': [[2, 0, 1]]}      | MALFORMED  | outside the shape 2×2
                    {'shape': [2, 2], 'cells': [['a', 0, 1]]}    | MALFORMED  | leave out "shape"
                    {'cells': [[1, 0, 1], [1, 1]]}               | MALFORMED  | as the first is
                    {'cells': [['a', 'b']]}                      | MALFORMED  | then a value
                    {'cells': [['a', 1e308], ['a', 1e308]]}      | INFINITE   | cell [a] is infinite
                    hello there                                  | MALFORMED  | starts with "hello there"
                    """)
    void aBadRecordIsRefusedWithItsCause(String record, Kind kind, String words) {
        assertRefused(record.replace('\'', '"').getBytes(UTF_8), kind, words);
    }

    @Test
    void sizesAreCheckedBeforeAnythingIsAllocated() throws IOException {
        assertRefused(("{\"values\": [" + "0,".repeat(10_000) + "0]}").getBytes(UTF_8), Kind.OVER_LIMIT, "max-cells");
        assertRefused(("{\"x\": " + "[".repeat(100_000)).getBytes(UTF_8), Kind.OVER_LIMIT, "nested");
        assertRefused(
                SlabProto.Slab.newBuilder().addShape(2_000_000_000).build().toByteArray(),
                Kind.OVER_LIMIT,
                "max-cells");
        String npy = new String(fixture("signed-le-f8.npy"), ISO_8859_1);
        assertRefused(
                npy.replace("(2, 3, 4), }      ", "(2000000, 3, 4), }").getBytes(ISO_8859_1),
                Kind.OVER_LIMIT,
                "max-cells");
        byte[] png = fixture("colour-plain.png");
        ByteBuffer.wrap(png).putInt(16, 40_000).putInt(20, 40_000);
        assertRefused(png, Kind.OVER_LIMIT, "40000×40000");
    }

    @Test
    void confluentsPrefixIsSkipped() {
        Slab slab = Slab.dense(Shape.of(2), new double[] {1, 2});
        assertThat(CODEC.decode(prefixed(SlabCodec.toJson(slab))).toArray()).containsExactly(1, 2);
        assertThat(CODEC.decode(prefixed(SlabCodec.toProtobuf(slab), 0)).toArray())
                .containsExactly(1, 2);
        assertThat(CODEC.decode(prefixed(SlabCodec.toProtobuf(slab), 4, 2, 6)).toArray())
                .containsExactly(1, 2);
    }

    @ParameterizedTest
    @CsvSource({
        "255, UINT8",
        "-128, INT8",
        "256, UINT16",
        "-129, INT16",
        "65536, INT32",
        "0.5, FLOAT32",
        "NaN, FLOAT32",
        "0.1, FLOAT64"
    })
    void protobufTakesTheNarrowestTypeThatLosesNothing(double value, SlabProto.ElementType type) throws IOException {
        byte[] record = SlabCodec.toProtobuf(Slab.dense(Shape.of(2), new double[] {1, value}));
        assertThat(SlabProto.Slab.parseFrom(record).getType()).isEqualTo(type);
        assertThat(CODEC.decode(record).toArray()).containsExactly(1, value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"i1", "le-i2", "be-i4", "le-i8", "le-f2", "be-f4", "le-f8", "fortran"})
    void numpyArraysReadTheSameInAnyTypeAndOrder(String kind) throws IOException {
        Slab slab = CODEC.decode(fixture("signed-" + kind + ".npy"));
        assertThat(slab.shape()).isEqualTo(Shape.of(2, 3, 4));
        assertThat(slab.toArray())
                .containsExactly(IntStream.range(-12, 12).asDoubleStream().toArray());
    }

    @ParameterizedTest
    @CsvSource({
        "largest-u1, 255",
        "largest-u2, 65535",
        "largest-u4, 4294967295",
        "largest-u8, 18446744073709551615",
        "bool, 0"
    })
    void unsignedNumbersStayPositive(String name, double second) throws IOException {
        assertThat(CODEC.decode(fixture(name + ".npy")).toArray()).containsExactly(1, second);
    }

    @Test
    void complexNumbersAreRefusedWithTheCure() throws IOException {
        assertRefused(fixture("complex.npy"), Kind.MALFORMED, "astype(float)");
    }

    @ParameterizedTest
    @CsvSource({
        "colour-plain, 3",
        "colour-alpha, 3",
        "colour-palette, 3",
        "grey-plain, 1",
        "grey-alpha, 1",
        "grey-palette, 1"
    })
    void imagesAreHeightByWidthByChannelWithoutAlpha(String name, int channels) throws IOException {
        Slab slab = CODEC.decode(fixture(name + ".png"));
        assertThat(slab.shape()).isEqualTo(Shape.of(2, 3, channels));
        assertThat(slab.cells()).isInstanceOf(Cells.Bytes.class);
        assertThat(slab.toArray())
                .containsExactly(IntStream.range(0, 6 * channels)
                        .mapToDouble(n -> 10.0 * n)
                        .toArray());
    }

    @Test
    void sixteenBitImagesKeepTheirRange() throws IOException {
        assertThat(CODEC.decode(fixture("sixteen-bits.png")).toArray()).containsExactly(0, 300, 65535);
    }

    @Test
    void aJpegIsRedGreenBlue() throws IOException {
        Slab slab = CODEC.decode(fixture("orange.jpg"));
        assertThat(slab.shape()).isEqualTo(Shape.of(32, 48, 3));
        assertThat(Arrays.copyOf(slab.toArray(), 3)).containsExactly(new double[] {200, 100, 20}, within(2.0));
    }

    @ParameterizedTest
    @CsvSource({"orange.jpg, cut short", "colour-plain.png, cut short", "signed-le-f8.npy, needs 192 bytes"})
    void aFileThatEndsEarlyIsRefused(String name, String words) throws IOException {
        byte[] whole = fixture(name);
        assertRefused(Arrays.copyOf(whole, whole.length - 25), Kind.MALFORMED, words);
    }

    private static void assertRefused(byte[] record, Kind kind, String words) {
        assertThatThrownBy(() -> CODEC.decode(record))
                .hasMessageContaining(words)
                .isInstanceOfSatisfying(
                        RefusedSlabException.class, e -> assertThat(e.kind()).isEqualTo(kind));
    }

    private static Slab json(String text) {
        return CODEC.decode(text.replace('\'', '"').getBytes(UTF_8));
    }

    private static byte[] fixture(String name) throws IOException {
        return Files.readAllBytes(FIXTURES.resolve(name));
    }

    private static byte[] prefixed(byte[] record, int... messageIndexes) {
        ByteBuffer framed = ByteBuffer.allocate(5 + messageIndexes.length + record.length);
        framed.put((byte) 0).putInt(42);
        Arrays.stream(messageIndexes).forEach(index -> framed.put((byte) index));
        return framed.put(record).array();
    }
}

package dev.slabwatch.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SlabCodecPropertiesTest {
    private static final SlabCodec CODEC = new SlabCodec(10_000);
    private static final double[] VALUES = {0, -0.0, 1, 200, -3, 70_000, 0.5, 0.1, 1e30, 4e9, Double.NaN};

    @Property(seed = "1", tries = 500)
    void everySlabSurvivesProtobufAndJson(@ForAll Random random) {
        Slab slab = anySlab(random);
        Slab fromProtobuf = CODEC.decode(SlabCodec.toProtobuf(slab));
        assertThat(fromProtobuf.cells()).hasSameClassAs(slab.cells());
        for (Slab copy : List.of(fromProtobuf, CODEC.decode(SlabCodec.toJson(slab)))) {
            assertThat(copy.shape()).isEqualTo(slab.shape());
            assertThat(copy.toArray()).isEqualTo(slab.toArray());
            assertThat(copy.cells() instanceof Cells.Sparse).isEqualTo(slab.cells() instanceof Cells.Sparse);
            assertThat(copy.names()).isEqualTo(slab.names());
            assertThat(copy.time()).isEqualTo(slab.time());
            assertThat(copy.isPartial()).isEqualTo(slab.isPartial());
            assertThat(copy.id()).isEqualTo(slab.id());
        }
    }

    @Property(seed = "2", tries = 5000)
    void aDamagedRecordIsReadOrRefusedButNeverCrashes(@ForAll Random random) throws IOException {
        List<String> files = List.of("signed-fortran.npy", "colour-palette.png", "orange.jpg");
        byte[] record = switch (random.nextInt(3)) {
            case 0 -> SlabCodec.toJson(anySlab(random));
            case 1 -> SlabCodec.toProtobuf(anySlab(random));
            default -> Files.readAllBytes(SlabCodecTest.FIXTURES.resolve(files.get(random.nextInt(3))));
        };
        for (int damage = random.nextInt(4); damage > 0; damage--) {
            record[random.nextInt(record.length)] =
                    random.nextBoolean() ? (byte) random.nextInt() : record[random.nextInt(record.length)];
        }
        byte[] damaged = random.nextInt(4) == 0 ? Arrays.copyOf(record, random.nextInt(record.length)) : record;
        assertThat(catchThrowable(() -> CODEC.decode(damaged)))
                .satisfiesAnyOf(
                        thrown -> assertThat(thrown).isNull(),
                        thrown -> assertThat(thrown).isInstanceOf(RefusedSlabException.class));
    }

    private static Slab anySlab(Random random) {
        Shape shape = Shape.of(random.ints(1 + random.nextInt(3), 1, 4).toArray());
        int cells = (int) shape.cells();
        int listed = random.nextInt(4);
        int kind = random.nextInt(4);
        byte[] pixels = new byte[cells];
        random.nextBytes(pixels);
        Slab slab = switch (kind) {
            case 0 -> Slab.dense(shape, values(cells, random));
            case 1 -> Slab.bytes(shape, pixels);
            case 2 -> Slab.sparse(shape, random.longs(listed, 0, cells).toArray(), values(listed, random));
            default ->
                Slab.named(
                        IntStream.range(0, shape.axes())
                                .mapToObj(axis -> random.ints(listed, 0, 3)
                                        .mapToObj(n -> "é\"" + n)
                                        .toList())
                                .toList(),
                        values(listed, random));
        };
        slab = random.nextBoolean() ? slab.asPartial() : slab;
        if (kind < 3 && random.nextBoolean()) {
            slab = slab.withNames(Arrays.stream(shape.lengths())
                    .mapToObj(length -> IntStream.range(0, length)
                            .mapToObj(n -> "n" + (9 - n))
                            .toList())
                    .toList());
        }
        slab = random.nextBoolean() ? slab.withTime(1000L * random.nextInt() + 7) : slab;
        return random.nextBoolean() ? slab.withId("id\n" + listed) : slab;
    }

    private static double[] values(int count, Random random) {
        int variety = 1 + random.nextInt(VALUES.length);
        return random.ints(count, 0, variety).mapToDouble(n -> VALUES[n]).toArray();
    }
}

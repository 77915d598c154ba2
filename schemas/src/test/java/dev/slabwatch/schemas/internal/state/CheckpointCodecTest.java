package dev.slabwatch.schemas.internal.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.model.data.Checkpoint;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class CheckpointCodecTest {
    @Test
    void everyKindOfPartComesBackUnchanged() {
        Checkpoint checkpoint = checkpoint(Checkpoint.VERSION);
        assertThat(CheckpointCodec.decode(CheckpointCodec.encode(checkpoint)))
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .isEqualTo(checkpoint);
    }

    @Test
    void aChangeToAnyByteIsDamageAndNeverANewerVersion() {
        byte[] intact = CheckpointCodec.encode(checkpoint(Checkpoint.VERSION));
        for (int at = 0; at < intact.length; at++) {
            byte[] damaged = intact.clone();
            damaged[at] ^= 2;
            assertThatIllegalArgumentException().isThrownBy(() -> CheckpointCodec.decode(damaged));
        }
    }

    @Test
    void anIntactNewerVersionIsToldApart() {
        byte[] newer = CheckpointCodec.encode(checkpoint(Checkpoint.VERSION + 1));
        assertThatThrownBy(() -> CheckpointCodec.decode(newer)).isInstanceOf(NewerStateException.class);
    }

    private static Checkpoint checkpoint(int version) {
        return new Checkpoint(
                version,
                9,
                "rank=2",
                new long[] {3, 8},
                new TreeMap<>(Map.of(
                        "longs", new Checkpoint.Longs(new long[] {Long.MIN_VALUE, 0}),
                        "doubles", new Checkpoint.Doubles(new double[] {0.1, -0.0, Double.NaN}),
                        "floats", new Checkpoint.Floats(new float[] {0.1f}),
                        "none", new Checkpoint.Floats(new float[0]),
                        "texts", new Checkpoint.Texts(List.of("", "é")))));
    }
}

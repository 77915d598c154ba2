package dev.slabwatch.model.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HalfFloatsTest {
    @Test
    void knownValuesHaveTheStandardBits() {
        assertThat(HalfFloats.of(1)).isEqualTo((short) 0x3c00);
        assertThat(HalfFloats.of(-2)).isEqualTo((short) 0xc000);
        assertThat(HalfFloats.of(1.0 / 3)).isEqualTo((short) 0x3555);
        assertThat(HalfFloats.of(0x1p-24)).isEqualTo((short) 1);
        assertThat(HalfFloats.value(HalfFloats.of(1e30))).isEqualTo(65_504);
    }

    @Test
    void everyFiniteHalfComesBackAsItself() {
        for (int bits = 1; bits < 0x7c00; bits++) {
            assertThat(HalfFloats.of(HalfFloats.value((short) bits))).isEqualTo((short) bits);
            assertThat(HalfFloats.value((short) (bits | 0x8000))).isEqualTo(-HalfFloats.value((short) bits));
        }
    }
}

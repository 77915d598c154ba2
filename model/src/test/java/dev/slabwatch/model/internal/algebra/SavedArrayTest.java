package dev.slabwatch.model.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SavedArrayTest {
    @Test
    void isComparedAndPrintedByItsContentsWithMissingValuesEqual() {
        SavedArray<float[][]> saved = new SavedArray<>(new float[][] {{1, Float.NaN}});
        SavedArray<float[][]> same = new SavedArray<>(new float[][] {{1, Float.NaN}});

        assertThat(saved)
                .isEqualTo(same)
                .hasSameHashCodeAs(same)
                .isNotEqualTo(new SavedArray<>(new float[][] {{1, 2}}))
                .hasToString("[[1.0, NaN]]");
    }
}

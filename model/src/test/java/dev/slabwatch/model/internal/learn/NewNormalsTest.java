package dev.slabwatch.model.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.slabwatch.model.internal.baseline.Normals;
import dev.slabwatch.model.internal.predict.Residuals;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NewNormalsTest {
    private final WarmStream stream = new WarmStream(12);

    @Test
    void aCellThatHasSteppedGetsANewCentreInTheSameUnit() {
        Normals normals = after(value -> value + 400);

        assertThat(normals.cells().array()).containsExactly(0);
        assertThat(normals.centre(0)).isCloseTo(500, within(1.0));
        assertThat(normals.factors().array()).containsExactly(1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {8, 1e-3, 1e30})
    void aCellWhoseNoiseHasChangedWithItsLevelGetsANewUnit(double factor) {
        Normals normals = after(value -> value * factor);

        assertThat(normals.centre(0)).isCloseTo(WarmStream.LEVEL * factor, withinPercentage(1));
        assertThat(normals.factor(0)).isCloseTo(factor, withinPercentage(1));
    }

    @Test
    void aCellThatHasStoppedKeepsItsUnit() {
        Normals normals = after(value -> 3);

        assertThat(normals.centre(0)).isCloseTo(3, within(1.0));
        assertThat(normals.factors().array()).containsExactly(1);
    }

    @Test
    void aCellThatHasNoValuesKeepsItsNormal() {
        Normals normals = after(value -> Double.NaN);

        assertThat(normals.centres().array())
                .containsExactly(stream.cells().baseline().centre(0));
        assertThat(normals.factors().array()).containsExactly(1);
    }

    /** Returns the new normal of the first cell after an incident that changes its values in this way. */
    private Normals after(DoubleUnaryOperator change) {
        List<Residuals> slabs = new ArrayList<>();
        for (int t = 0; t < LearnTuning.ACCEPTED_SLABS; t++) {
            double[] values = stream.ordinary();
            values[0] = change.applyAsDouble(values[0]);
            slabs.add(stream.predict(values).residuals());
        }
        return NewNormals.of(stream.cells(), new int[] {0}, slabs);
    }
}

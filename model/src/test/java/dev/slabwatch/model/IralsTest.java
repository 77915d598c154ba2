package dev.slabwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class IralsTest {
    private static final Settings IRALS = SolverSettings.defaults().with("method", "irals");

    @Property(seed = "1", tries = 30)
    void theObjectiveNeverRises(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 5) int rank,
            @ForAll @IntRange(min = 1, max = 10) int tenthsOfP,
            @ForAll boolean gaps) {
        Tensor data = PlantedTensor.of(seed, 3, 20, 9, 7)
                .withNoise(0.2)
                .withOutlyingSlabs(3, 5)
                .withMissing(gaps ? 0.1 : 0)
                .data();
        List<Double> objective = Solvers.of(IRALS.with("irals-p", Double.toString(tenthsOfP / 10.0)))
                .fit(data, rank, Effort.of(40))
                .objective();
        assertThat(objective).hasSizeGreaterThan(2);
        for (int sweep = 1; sweep < objective.size(); sweep++) {
            assertThat(objective.get(sweep)).isLessThanOrEqualTo(objective.get(sweep - 1) * (1 + 1e-5));
        }
    }

    @Test
    void shrugsOffOutlyingSlabsThatRuinLeastSquares() {
        PlantedTensor planted = PlantedTensor.of(1, 3, 30, 20, 15).withOutlyingSlabs(6, 10);
        Fit plain = Solvers.of(Feed.settings("method=als")).fit(planted.data(), 3, Effort.THOROUGH);
        assertThat(planted.errorFrom(6, plain)).isGreaterThan(0.1);
        assertThat(planted.errorFrom(6, Solvers.of(IRALS).fit(planted.data(), 3, Effort.THOROUGH)))
                .isLessThan(1e-3);
    }

    @Test
    void cellsOffAListedGridAreFittedAsZeros() {
        Tensor block = PlantedTensor.of(1, 2, 20, 4, 5).withNoise(0.1).data();
        Shape shape = Shape.of(9, 5);
        Tensor listed = new Tensor(Grid.listed(shape, LongStream.range(0, 20).toArray()), block.slabs());
        Tensor padded = Tensor.of(
                shape,
                Arrays.stream(block.slabs())
                        .map(slab -> Arrays.copyOf(slab, 45))
                        .toArray(float[][]::new));
        float[][] expected =
                Solvers.of(IRALS).fit(padded, 2, Effort.of(10)).model().slabs(padded.grid());
        PlantedTensor dense = new PlantedTensor(expected, padded);
        assertThat(dense.error(Solvers.of(IRALS).fit(listed, 2, Effort.of(10)))).isLessThan(1e-3);
    }
}

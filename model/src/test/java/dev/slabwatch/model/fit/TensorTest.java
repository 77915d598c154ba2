package dev.slabwatch.model.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.model.data.Shape;
import java.util.List;
import org.junit.jupiter.api.Test;

class TensorTest {
    private static final Shape SHAPE = Shape.of(2, 3, 4);

    @Test
    void fullAndListedGridsPlaceCellsInRowMajorOrder() {
        for (Grid grid : List.of(Grid.full(SHAPE), Grid.listed(SHAPE, new long[] {1, 7, 23}))) {
            for (int k = 0; k < grid.size(); k++) {
                assertThat(SHAPE.cell(grid.positions(0)[k], grid.positions(1)[k], grid.positions(2)[k]))
                        .isEqualTo(grid.cell(k));
                assertThat(grid.find(grid.cell(k))).isEqualTo(k);
            }
        }
        assertThat(Grid.listed(SHAPE, new long[] {1, 7}).find(2)).isNegative();
    }

    @Test
    void aTensorNeedsSlabsThatFillItsGrid() {
        assertThatThrownBy(() -> Tensor.of(SHAPE, new float[0][])).hasMessageContaining("at least one slab");
        assertThatThrownBy(() -> Tensor.of(SHAPE, new float[2][5]))
                .hasMessage("a slab has 5 values, but the grid has 24 cells");
    }

    @Test
    void anEffortNeedsASweepAStartAndATolerance() {
        assertThatThrownBy(() -> Effort.of(0)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Effort.of(1).withStarts(0)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Effort.of(1).withTolerance(Double.NaN)).isInstanceOf(IllegalArgumentException.class);
    }
}

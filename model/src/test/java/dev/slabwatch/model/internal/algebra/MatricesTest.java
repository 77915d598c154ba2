package dev.slabwatch.model.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class MatricesTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void theInverseOfAGramMatrixDoesNotDependOnTheScalesOfItsRows() {
        double[][] gram = Matrices.gram(
                Matrices.transpose(Matrices.scaleRows(Matrices.gaussian(3, 20, random), new double[] {1e-9, 1, 1e9})));
        double[][] product = Matrices.times(gram, Matrices.inverse(gram, 1e-12));
        for (int n = 0; n < 3; n++) {
            assertThat(product[n][n]).isCloseTo(1, within(1e-9));
        }
    }

    @Test
    void aSingularGramMatrixStillSolvesWhatItCan() {
        double[][] gram = {{1, 1, 0}, {1, 1, 0}, {0, 0, 0}};
        assertThat(Matrices.times(new double[] {2, 2, 0}, Matrices.inverse(gram, 1e-9)))
                .containsExactly(new double[] {1, 1, 0}, within(1e-5));
    }

    @Test
    void aMatrixThatIsNotFiniteIsANumericalFailure() {
        double[][] broken = {{1, Double.NaN}, {Double.NaN, 1}};
        assertThatThrownBy(() -> Matrices.inverse(broken, 1e-9)).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> Matrices.eigen(broken, 2, 0)).isInstanceOf(ArithmeticException.class);
    }

    @Test
    void eigenpairsComeLargestFirstAndStopAtTheCutoff() {
        Matrices.Eigen eigen = Matrices.eigen(new double[][] {{2, 1, 0}, {1, 2, 0}, {0, 0, 1e-9}}, 3, 1e-6);
        assertThat(eigen.values()).containsExactly(new double[] {3, 1}, within(1e-12));
        assertThat(Math.abs(Matrices.dot(eigen.vectors()[0], new double[] {1, 1, 0})))
                .isCloseTo(Math.sqrt(2), within(1e-12));
    }

    @Test
    void orthonormalColumnsSpanTheMatrixEvenAfterAZeroColumn() {
        double[][] tall = Matrices.gaussian(8, 3, random);
        Arrays.stream(tall).forEach(row -> row[1] = 0);
        double[][] q = Matrices.orthonormal(tall);
        double[][] projected = Matrices.times(q, Matrices.cross(q, tall));
        for (int i = 0; i < tall.length; i++) {
            assertThat(projected[i]).containsExactly(tall[i], within(1e-12));
        }
    }

    @Test
    void aModeProductMixesPositionsAlongThatModeOnly() {
        SmallTensor product = new SmallTensor(new int[] {2, 2, 2}, new double[] {1, 2, 3, 4, 5, 6, 7, 8})
                .times(1, new double[][] {{1, 10}});
        assertThat(product.lengths()).containsExactly(2, 1, 2);
        assertThat(product.values()).containsExactly(31, 42, 75, 86);
    }
}

package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.internal.algebra.Quantiles;

/**
 * CP by regularised 1-norm minimisation: Algorithm 3 of Chi and Kolda, "Making Tensor Factorizations Robust to
 * Non-Gaussian Noise".
 *
 * <p>It minimises Σ √(r² + ε) over all cells by majorisation, with weights 1/√(r² + ε), so a wild cell pulls no harder
 * than any other. A fixed, tiny ε would pin the fit to the first cells that it matches; here √ε follows a tenth of the
 * median residual, downwards only, so the objective still never rises.
 */
public final class Cpal1 extends CellWeighted {
    public Cpal1(long seed) {
        super(seed);
    }

    @Override
    Loss loss(double least) {
        return new Loss() {
            private double root = Double.POSITIVE_INFINITY;

            @Override
            public double weigh(float[][] residuals, float[][] weights) {
                root = Math.min(root, 0.1 * Quantiles.ofSizes(residuals, 0.5) + least);
                double sum = 0;
                for (int t = 0; t < residuals.length; t++) {
                    for (int k = 0; k < residuals[t].length; k++) {
                        double residual = residuals[t][k];
                        double size = Math.sqrt(residual * residual + root * root);
                        weights[t][k] = Double.isNaN(size) ? 0 : (float) (root / size);
                        sum += Double.isNaN(size) ? 0 : size;
                    }
                }
                return sum;
            }

            @Override
            public boolean hasStalled(double loss) {
                return false;
            }
        };
    }
}

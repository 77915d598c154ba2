package dev.slabwatch.model.internal.solvers;

/**
 * Solves (diag(ρ) + λ TᵀT) x = b for second differences T. The matrix has five bands, so its LDLᵀ factorisation takes
 * time in step with its length, where a dense solve would take the cube.
 */
final class Smoother {
    private static final double[] BEND = {1, -2, 1};

    /** bands[k][i] is entry (i + k, i); band 0 becomes D and the others L. */
    private final double[][] bands;

    Smoother(double[] rho, double lambda) {
        int length = rho.length;
        bands = new double[][] {rho.clone(), new double[length], new double[length]};
        for (int first = 0; first + 2 < length; first++) {
            for (int a = 0; a < 3; a++) {
                for (int b = a; b < 3; b++) {
                    bands[b - a][first + a] += lambda * BEND[a] * BEND[b];
                }
            }
        }
        for (int i = 0; i < length; i++) {
            double pivot = Math.max(bands[0][i], rho[i]);
            if (i + 1 < length) {
                bands[0][i + 1] -= bands[1][i] * bands[1][i] / pivot;
                bands[1][i + 1] -= bands[1][i] * bands[2][i] / pivot;
            }
            if (i + 2 < length) {
                bands[0][i + 2] -= bands[2][i] * bands[2][i] / pivot;
            }
            bands[0][i] = pivot;
            bands[1][i] /= pivot;
            bands[2][i] /= pivot;
        }
    }

    /** Overwrites b with x. */
    void solve(double[] b) {
        for (int i = 1; i < b.length; i++) {
            b[i] -= bands[1][i - 1] * b[i - 1] + (i > 1 ? bands[2][i - 2] * b[i - 2] : 0);
        }
        for (int i = b.length - 1; i >= 0; i--) {
            b[i] = b[i] / bands[0][i]
                    - (i + 1 < b.length ? bands[1][i] * b[i + 1] : 0)
                    - (i + 2 < b.length ? bands[2][i] * b[i + 2] : 0);
        }
    }

    /** Returns TᵀT F. */
    static double[][] roughness(double[][] factor) {
        double[][] product = new double[factor.length][factor[0].length];
        for (int first = 0; first + 2 < factor.length; first++) {
            for (int r = 0; r < factor[0].length; r++) {
                double bend = factor[first][r] - 2 * factor[first + 1][r] + factor[first + 2][r];
                for (int a = 0; a < 3; a++) {
                    product[first + a][r] += BEND[a] * bend;
                }
            }
        }
        return product;
    }
}

package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.internal.algebra.Matrices;
import java.util.Arrays;

/**
 * One factor's update under a {@link Prior}: it minimises Σᵢ (wᵢ/2)(fᵢ G fᵢᵀ − 2 fᵢ·mᵢ) + penalties within bounds, by
 * the splitting (17) of the IRALS paper. F₁ takes the least squares, F₂ the smoothness, and F the bounds together with
 * the penalties that act cell by cell.
 *
 * <p>The steps are derived from (17), since the paper's closed forms lack a factor ρ and leave the slab weights out of
 * the time mode. Each cell has its own ρ, its curvature, so that uneven weights and components do not slow it down.
 */
final class Admm {
    private static final int MOST_STEPS = 40;
    private static final double TOLERANCE = 1e-5;
    private static final double RHO = 0.2;

    private final Prior prior;
    private final double[][] gram;
    private final double[][] inner;
    private final double[] weights;
    private final double[] curvature;
    private final int rank;

    /** Takes G, the rows mᵢ, and the row weights wᵢ. */
    Admm(Prior prior, double[][] gram, double[][] inner, double[] weights) {
        this.prior = prior;
        this.gram = gram;
        this.inner = inner;
        this.weights = weights;
        this.rank = gram.length;
        this.curvature = new double[rank];
        Arrays.setAll(curvature, r -> RHO * gram[r][r]);
        double largest = Arrays.stream(curvature).max().orElse(0);
        Arrays.setAll(curvature, r -> largest > 0 ? Math.max(curvature[r], 1e-12 * largest) : 1);
    }

    /** Returns a factor that is no worse than {@code start}, which must be within bounds. */
    double[][] solve(double[][] start) {
        double[][] damped = Matrices.copy(gram);
        for (int r = 0; r < rank; r++) {
            damped[r][r] += curvature[r];
        }
        double[][] inverse = Matrices.inverse(damped, 1e-12);
        Smoother[] smoothers = smoothers();
        // Duals that equal the gradients make an optimal start a fixed point. Far from it, a stiff smoothness penalty's
        // gradient overshoots, and duals that merely cancel each other do better.
        for (boolean cancelling : new boolean[] {false, true}) {
            double[][] f = run(start, inverse, smoothers, cancelling);
            if (objective(f) <= objective(start)) {
                return f;
            }
        }
        return start;
    }

    private double[][] run(double[][] start, double[][] inverse, Smoother[] smoothers, boolean cancelling) {
        double[][] f = Matrices.copy(start);
        double[][] u1 = Matrices.times(f, gram);
        double[][] u2 = Smoother.roughness(f);
        for (int i = 0; i < f.length; i++) {
            for (int r = 0; r < rank; r++) {
                u1[i][r] = cancelling && smoothers.length == 0 ? 0 : (u1[i][r] - inner[i][r]) / curvature[r];
                u2[i][r] = cancelling ? -u1[i][r] : u2[i][r] * 2 * prior.smooth() / rho(i, r);
            }
        }
        for (int step = 0; step < MOST_STEPS; step++) {
            double[][] f1 = leastSquares(f, u1, inverse);
            double[][] f2 = smoothers.length == 0 ? f1 : smooth(f, u2, smoothers);
            if (join(f, f1, f2, u1, smoothers.length == 0 ? u1 : u2) < TOLERANCE) {
                break;
            }
        }
        return f;
    }

    /** (19a). */
    private double[][] leastSquares(double[][] f, double[][] u1, double[][] inverse) {
        double[][] right = Matrices.copy(inner);
        for (int i = 0; i < f.length; i++) {
            for (int r = 0; r < rank; r++) {
                right[i][r] += curvature[r] * (f[i][r] + u1[i][r]);
            }
        }
        return Matrices.times(right, inverse);
    }

    /** (19b). */
    private double[][] smooth(double[][] f, double[][] u2, Smoother[] smoothers) {
        double[][] columns = new double[rank][f.length];
        for (int r = 0; r < rank; r++) {
            for (int i = 0; i < f.length; i++) {
                columns[r][i] = rho(i, r) * (f[i][r] + u2[i][r]);
            }
            smoothers[r].solve(columns[r]);
        }
        return Matrices.transpose(columns);
    }

    /** (19c) to (19e), in place. With no smoothness, F₂ and U₂ are F₁ and U₁. Returns the relative residual. */
    private double join(double[][] f, double[][] f1, double[][] f2, double[][] u1, double[][] u2) {
        int copies = u1 == u2 ? 1 : 2;
        double residual = 0;
        double size = Double.MIN_NORMAL;
        for (int i = 0; i < f.length; i++) {
            for (int r = 0; r < rank; r++) {
                double next = prior.nearest((f1[i][r] - u1[i][r] + f2[i][r] - u2[i][r]) / 2, copies * rho(i, r));
                double gap = Math.abs(next - f1[i][r]) + Math.abs(next - f2[i][r]) + Math.abs(next - f[i][r]);
                residual += curvature[r] * gap * gap;
                size += curvature[r] * next * next;
                f[i][r] = next;
                u1[i][r] += next - f1[i][r];
                u2[i][r] += (copies - 1) * (next - f2[i][r]);
            }
        }
        return Math.sqrt(residual / size);
    }

    private Smoother[] smoothers() {
        Smoother[] smoothers = new Smoother[prior.smooth() > 0 ? rank : 0];
        Arrays.setAll(
                smoothers,
                r -> new Smoother(
                        Arrays.stream(weights).map(w -> w * curvature[r]).toArray(), 2 * prior.smooth()));
        return smoothers;
    }

    private double rho(int i, int r) {
        return weights[i] * curvature[r];
    }

    private double objective(double[][] f) {
        double sum = prior.penalty(f);
        for (int i = 0; i < f.length; i++) {
            sum += weights[i] * (Matrices.dot(Matrices.times(f[i], gram), f[i]) / 2 - Matrices.dot(f[i], inner[i]));
        }
        return sum;
    }
}

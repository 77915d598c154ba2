package dev.slabwatch.model.internal.solvers;

/**
 * The constraint and penalties on one factor F: {@code low ≤ F ≤ high}, and ridge ‖F‖² + smooth ‖TF‖² + sparse ‖F‖₁,
 * where T takes second differences down each column.
 */
public record Prior(double low, double high, double ridge, double smooth, double sparse) {
    public static final Prior NONE = new Prior(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0, 0, 0);

    boolean isNone() {
        return equals(NONE);
    }

    /** Says whether a column may be multiplied by any positive number at no cost. */
    boolean isScaleFree() {
        return ridge + smooth + sparse == 0 && (low == 0 || low == NONE.low) && (high == 0 || high == NONE.high);
    }

    double clamp(double value) {
        return Math.max(low, Math.min(high, value));
    }

    /** Returns the x within bounds that minimises ridge x² + sparse |x| + (ρ/2)(x − target)². */
    double nearest(double target, double rho) {
        return clamp(Math.copySign(Math.max(0, rho * Math.abs(target) - sparse), target) / (rho + 2 * ridge));
    }

    double penalty(double[][] factor) {
        double sum = 0;
        for (int i = 0; ridge + smooth + sparse > 0 && i < factor.length; i++) {
            for (int r = 0; r < factor[i].length; r++) {
                double bend = i < 2 ? 0 : factor[i - 2][r] - 2 * factor[i - 1][r] + factor[i][r];
                sum += ridge * factor[i][r] * factor[i][r] + smooth * bend * bend + sparse * Math.abs(factor[i][r]);
            }
        }
        return sum;
    }
}

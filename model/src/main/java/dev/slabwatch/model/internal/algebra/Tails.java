package dev.slabwatch.model.internal.algebra;

import java.util.function.DoubleUnaryOperator;

/**
 * Upper tail probabilities of the distributions that pure noise follows. Apache Commons Statistics has them too, and
 * the tests compare these with it. It is not used here because its first calls add about 80 ms to every command, which
 * is over 2% of a backtest.
 */
public final class Tails {
    private Tails() {}

    /** Returns P(Z > z) for a standard normal Z and z ≥ 0. */
    public static double normal(double z) {
        return chiSquared(z * z, 1) / 2;
    }

    /** Returns the z that a standard normal exceeds with this probability, which is at most a half. */
    public static double normalQuantile(double probability) {
        // Newton's method on the tail's logarithm, which is concave. It starts above the root, and so never overshoots.
        double z = Math.sqrt(-2 * Math.log(probability));
        for (int step = 0; step < 6; step++) {
            double tail = normal(z);
            z = Math.max(0, z + Math.log(tail / probability) * tail * Math.sqrt(2 * Math.PI) * Math.exp(z * z / 2));
        }
        return z;
    }

    /** Returns P(χ² > x). With many degrees of freedom, its cube root is normal (Wilson and Hilferty). */
    public static double chiSquared(double x, double freedom) {
        if (freedom < 60) {
            return gamma(freedom / 2, x / 2);
        }
        double variance = 2 / (9 * freedom);
        double z = (Math.cbrt(x / freedom) - 1 + variance) / Math.sqrt(variance);
        return z >= 0 ? normal(z) : 1 - normal(-z);
    }

    /** Returns the chance that at least {@code least} of {@code count} independent events of chance p happen. */
    public static double atLeast(int least, long count, double p) {
        if (p >= 1) {
            return 1;
        }
        double term = Math.exp((double) count * Math.log1p(-p));
        double fewer = 0;
        double enough = 0;
        for (int n = 0; n <= Math.min(count, least + 40); n++) {
            fewer += n < least ? term : 0;
            enough += n < least ? 0 : term;
            term *= (double) (count - n) / (n + 1) * p / (1 - p);
        }
        return fewer < 0.9 ? 1 - fewer : enough;
    }

    /** Returns the x from 0 to {@code most} at which a falling tail equals {@code probability}. */
    public static double invert(DoubleUnaryOperator tail, double probability, double most) {
        double low = 0;
        double high = most;
        for (int step = 0; step < 40; step++) {
            double middle = (low + high) / 2;
            if (tail.applyAsDouble(middle) > probability) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The regularised upper incomplete gamma function: a series near 0, and a continued fraction beyond. */
    private static double gamma(double a, double x) {
        if (x <= 0) {
            return 1;
        }
        double front = Math.exp(a * Math.log(x) - x - logGamma(a));
        if (x < a + 1) {
            double sum = 0;
            double term = 1 / a;
            for (int n = 1; term > 1e-16 * sum; n++) {
                sum += term;
                term *= x / (a + n);
            }
            return 1 - front * sum;
        }
        double fraction = 0;
        for (int n = 40; n >= 1; n--) {
            fraction = n * (a - n) / (x + 2 * n + 1 - a + fraction);
        }
        return front / (x + 1 - a + fraction);
    }

    /** Stirling's series, after stepping up to where it is exact enough. */
    private static double logGamma(double a) {
        double product = 1;
        double x = a;
        while (x < 10) {
            product *= x;
            x++;
        }
        return (x - 0.5) * Math.log(x)
                - x
                + 0.5 * Math.log(2 * Math.PI)
                + 1 / (12 * x)
                - 1 / (360 * x * x * x)
                - Math.log(product);
    }

    /** Returns the Poisson deviance residual of a count, which is close to a standard normal even for small means. */
    public static double deviance(double count, double mean) {
        double half = (count > 0 ? count * Math.log(count / mean) : 0) - count + mean;
        return Math.copySign(Math.sqrt(2 * Math.max(0, half)), count - mean);
    }
}

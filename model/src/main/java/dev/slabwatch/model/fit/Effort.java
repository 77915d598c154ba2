package dev.slabwatch.model.fit;

/**
 * How hard a solver tries.
 *
 * @param sweeps the most sweeps from one start
 * @param tolerance the relative change at which a fit counts as converged
 * @param starts the number of cold starts, of which the best is kept
 * @param parallel whether to use every core; the result is the same either way
 * @param progress told of each sweep
 */
public record Effort(int sweeps, double tolerance, int starts, boolean parallel, Progress progress) {
    /** Enough for a batch fit. */
    public static final Effort THOROUGH = new Effort(500, 1e-6, 3, false, (sweep, objective) -> {});

    /** Hears of each sweep, counted from 1 within its start. */
    public interface Progress {
        void swept(int sweep, double objective);
    }

    public Effort {
        if (sweeps < 1 || starts < 1 || !(tolerance >= 0)) {
            throw new IllegalArgumentException("sweeps and starts must be at least 1, and tolerance at least 0");
        }
    }

    /** Returns the effort of one start with at most this many sweeps. */
    public static Effort of(int sweeps) {
        return new Effort(sweeps, THOROUGH.tolerance, 1, false, THOROUGH.progress);
    }

    public Effort withTolerance(double tolerance) {
        return new Effort(sweeps, tolerance, starts, parallel, progress);
    }

    public Effort withStarts(int starts) {
        return new Effort(sweeps, tolerance, starts, parallel, progress);
    }

    public Effort withParallel(boolean parallel) {
        return new Effort(sweeps, tolerance, starts, parallel, progress);
    }

    public Effort withProgress(Progress progress) {
        return new Effort(sweeps, tolerance, starts, parallel, progress);
    }
}

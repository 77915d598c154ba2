package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.fit.Tensor;
import java.util.SplittableRandom;

/** What the CP methods share: cold starts of which the best is kept, and the warm start. */
abstract class CpSolver implements Solver {
    private final long seed;

    CpSolver(long seed) {
        this.seed = seed;
    }

    final long seed() {
        return seed;
    }

    /** Runs the method from these factors, which it may change. */
    abstract Fit descend(Tensor data, Factors factors, Effort effort);

    /** Returns the factors for one cold start. */
    abstract Factors start(Tensor data, int rank, Effort effort, SplittableRandom random);

    /** Returns the factors for a further cold start; {@code attempt} counts these from 1. */
    Factors restart(Tensor data, int rank, int attempt, Effort effort, SplittableRandom random) {
        return start(data, rank, effort, random);
    }

    @Override
    public final Fit fit(Tensor data, int rank, Effort effort) {
        Trace.requireRank(rank);
        SplittableRandom random = new SplittableRandom(seed);
        Fit best = descend(data, start(data, rank, effort, random), effort);
        for (int attempt = 1; attempt < effort.starts(); attempt++) {
            Fit next = descend(data, restart(data, rank, attempt, effort, random), effort);
            best = Trace.last(next) < Trace.last(best) ? next : best;
        }
        return best;
    }

    @Override
    public final Fit refit(Tensor data, int rank, LowRank previous, Effort effort) {
        Trace.requireRank(rank);
        if (previous instanceof CpModel model && model.factors().size() == data.order()) {
            return descend(data, Factors.warm(data, rank, model, new SplittableRandom(seed)), effort);
        }
        return fit(data, rank, effort);
    }
}

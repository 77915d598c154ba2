package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.Start;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.kernels.Passes;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Iteratively reweighted alternating least squares: Algorithm 1 and section 6 of Fu, Huang, Ma, Sidiropoulos and Bro,
 * "Joint Tensor Factorization and Outlying Slab Suppression with Applications", for tensors of any order.
 *
 * <p>It minimises ½ Σₜ (‖Xₜ − Σᵣ A[t][r] Bᵣ∘Cᵣ∘…‖² + ε)^(p/2) plus each mode's {@link Prior}, so a slab that fits badly
 * counts for little. With p = 2 every weight is 1 and this is plain ALS. A sweep makes two passes over the data, each
 * of slabs × cells × rank.
 */
public final class Irals extends CpSolver {
    private static final double RIDGE = 1e-9;
    private static final int MENDING_SWEEPS = 30;

    /** If half of the slabs are outlying, one pair in four is clean, and this many pairs miss once in 10,000 fits. */
    private static final int PAIRS = 32;

    /** The share of a slab's energy that single-precision rounding leaves as error. */
    private static final double ROUNDING = 1e-13;

    private final double p;
    private final IntFunction<Prior> priors;
    private final Start start;

    /** A factor on each slab's term of the objective. It is empty if all are 1. */
    private final double[] given;

    public Irals(double p, IntFunction<Prior> priors, Start start, long seed) {
        this(p, priors, start, seed, new double[0]);
    }

    private Irals(double p, IntFunction<Prior> priors, Start start, long seed, double[] given) {
        super(seed);
        this.given = given;
        this.p = p;
        this.priors = priors;
        this.start = start;
    }

    /** Returns this solver with each slab's term of the objective multiplied by a weight. */
    Irals weighing(double[] weights) {
        return new Irals(p, priors, start, seed(), weights);
    }

    /** Returns plain alternating least squares with no priors. */
    static Irals als() {
        return new Irals(2, mode -> Prior.NONE, Start.RANDOM, 0);
    }

    @Override
    Factors start(Tensor data, int rank, Effort effort, SplittableRandom random) {
        Factors factors = Factors.random(data, rank, random);
        for (int mode = 0; mode < data.order(); mode++) {
            factors.map(mode, priors.apply(mode).low() >= 0 ? Math::abs : value -> value);
        }
        switch (start) {
            case RANDOM -> {}
            case ALS -> new Irals(2, this::bounds, Start.RANDOM, 0).descend(data, factors, Starts.settled(effort));
            case SUBSPACE -> Starts.fromSubspace(data, factors, p, effort, random);
        }
        return factors;
    }

    /**
     * Outlying slabs that resemble each other draw a component to themselves from nearly any start, and more starts of
     * one kind do not help. So the first restart is an {@link AlgebraicStart} where the rank allows. Any other first
     * fits one or two spare components for them to take, which shows the good slabs. It then drops the components that
     * those need least, and fits the rest to them. That costs a second fit, so a quick effort of two starts goes
     * without.
     */
    @Override
    Factors restart(Tensor data, int rank, int attempt, Effort effort, SplittableRandom random) {
        if (p == 2 || start == Start.SUBSPACE || effort.starts() < 3) {
            return start(data, rank, effort, random);
        }
        Optional<Factors> algebraic = attempt == 1 ? fromBestPair(data, rank, effort, random) : Optional.empty();
        return algebraic.orElseGet(() -> withSpareComponents(data, rank, attempt, effort, random));
    }

    /** Returns the algebraic start that fits best by this method's own objective, if any pair of slabs gives one. */
    private Optional<Factors> fromBestPair(Tensor data, int rank, Effort effort, SplittableRandom random) {
        Passes passes = new Passes(effort.parallel());
        Optional<Factors> best = Optional.empty();
        double least = Double.POSITIVE_INFINITY;
        for (int pair = 0; pair < PAIRS && AlgebraicStart.suits(data, rank); pair++) {
            Optional<Factors> next = AlgebraicStart.fromRandomPair(data, rank, random);
            double loss = next.map(factors -> loss(
                            updateLoadings(factors, new Observed(data, passes), Prior.NONE, new double[0], passes), 0))
                    .orElse(Double.NaN);
            if (loss < least) {
                least = loss;
                best = next;
            }
        }
        return best;
    }

    private Factors withSpareComponents(Tensor data, int rank, int attempt, Effort effort, SplittableRandom random) {
        Factors factors = Factors.random(data, rank + 2 - attempt % 2, random);
        new Irals(p, mode -> Prior.NONE, Start.RANDOM, 0).descend(data, factors, Starts.settled(effort));
        Passes passes = new Passes(effort.parallel());
        Observed observed = new Observed(data, passes);
        double[] errors = updateLoadings(factors, observed, Prior.NONE, new double[0], passes);
        double[] weights = weights(errors, smoothing(errors) + 1e-100);
        while (factors.rank() > rank) {
            factors = factors.without(leastNeeded(factors, weights));
            for (int sweep = 0; sweep < Math.min(effort.sweeps(), MENDING_SWEEPS); sweep++) {
                updateLoadings(factors, observed, Prior.NONE, weights, passes);
                als().updatePatterns(factors, observed, weights, passes);
                factors.normalise();
            }
        }
        return factors;
    }

    /** Returns the component whose loss adds least to the weighted error, once the others' loadings make up for it. */
    private static int leastNeeded(Factors factors, double[] weights) {
        double[][] inverse = Matrices.inverse(factors.basisGram(), RIDGE);
        double[][] use = Matrices.cross(factors.get(0), Matrices.scaleRows(factors.get(0), weights));
        return IntStream.range(0, factors.rank())
                .boxed()
                .min(Comparator.comparingDouble(r -> inverse[r][r] > 0 ? use[r][r] / inverse[r][r] : 0))
                .orElseThrow();
    }

    @Override
    Fit descend(Tensor data, Factors factors, Effort effort) {
        Passes passes = new Passes(effort.parallel());
        Observed observed = new Observed(data, passes);
        double rounding = ROUNDING
                * Arrays.stream(observed.energy())
                        .filter(energy -> energy > 0)
                        .min()
                        .orElse(1e-100);
        double negligible = Arrays.stream(observed.energy())
                .map(energy -> Math.pow(4 * ROUNDING * energy + rounding, p / 2) / 2)
                .sum();
        boolean scaleFree = IntStream.range(0, data.order())
                .allMatch(mode -> priors.apply(mode).isScaleFree());
        double epsilon = p == 2 ? 0 : Double.POSITIVE_INFINITY;
        double[] weights = prepare(factors, observed, passes, scaleFree, rounding);
        Trace trace = new Trace(effort);
        while (trace.running()) {
            double[] errors = updateLoadings(factors, observed, priors.apply(0), weights, passes);
            // ε follows a good slab's error, and only downwards, so that the objective cannot rise with it.
            epsilon = Math.min(epsilon, smoothing(errors) + rounding);
            weights = weights(errors, epsilon);
            trace.record(objective(errors, epsilon, factors), negligible);
            if (!trace.converged()) {
                updatePatterns(factors, observed, weights, passes);
            }
            if (scaleFree) {
                factors.normalise();
            }
        }
        return trace.finish(factors.model());
    }

    /** Brings a start within its bounds and to the data's scale, which ADMM needs. Returns the first weights. */
    private double[] prepare(Factors factors, Observed observed, Passes passes, boolean scaleFree, double rounding) {
        if (IntStream.range(0, factors.order())
                .allMatch(mode -> priors.apply(mode).isNone())) {
            return new double[0];
        }
        for (int mode = 1; mode < factors.order(); mode++) {
            factors.turnTowards(mode, priors.apply(mode));
        }
        double[] errors = updateLoadings(factors, observed, Prior.NONE, new double[0], passes);
        if (!scaleFree) {
            factors.balance();
        }
        for (int mode = 0; mode < factors.order(); mode++) {
            factors.map(mode, priors.apply(mode)::clamp);
        }
        return weights(errors, smoothing(errors) + rounding);
    }

    /** Line 5. Returns each slab's squared error. */
    private static double[] updateLoadings(
            Factors factors, Observed observed, Prior prior, double[] weights, Passes passes) {
        float[][] basis = factors.basis(passes);
        double[][] gram = factors.basisGram();
        double[][] inner = passes.dots(observed.slabs(), basis);
        factors.set(0, update(factors.get(0), prior, gram, inner, weights));
        return observed.errors(factors.get(0), basis, inner, gram);
    }

    /** Lines 6 and 7. One pass serves every slab mode, since they share W²A. */
    private void updatePatterns(Factors factors, Observed observed, double[] weights, Passes passes) {
        // The pass is in single precision, so it takes weights that are at most 1.
        double largest = Arrays.stream(weights).max().orElseThrow();
        double[][] weighted = Matrices.scaleRows(
                factors.get(0), Arrays.stream(weights).map(w -> w / largest).toArray());
        double[][] timeGram = Matrices.cross(factors.get(0), weighted);
        float[][] pooled = passes.combine(Matrices.transpose(weighted), observed.slabs());
        for (int mode = 1; mode < factors.order(); mode++) {
            double[] even = new double[factors.get(mode).length];
            Arrays.fill(even, largest);
            double[][] gram = factors.gramWithout(mode, timeGram);
            factors.set(
                    mode,
                    update(factors.get(mode), priors.apply(mode), gram, factors.contract(mode, pooled, passes), even));
        }
    }

    private static double[][] update(
            double[][] factor, Prior prior, double[][] gram, double[][] inner, double[] weights) {
        return prior.isNone()
                ? Matrices.times(inner, Matrices.inverse(gram, RIDGE))
                : new Admm(prior, gram, inner, weights).solve(factor);
    }

    /** Line 8. */
    private double[] weights(double[] errors, double epsilon) {
        return IntStream.range(0, errors.length)
                .mapToDouble(t -> given(t) * p / 2 * Math.pow(errors[t] + epsilon, (p - 2) / 2))
                .toArray();
    }

    private double given(int slab) {
        return given.length == 0 ? 1 : given[slab];
    }

    private double objective(double[] errors, double epsilon, Factors factors) {
        return loss(errors, epsilon)
                + IntStream.range(0, factors.order())
                        .mapToDouble(mode -> priors.apply(mode).penalty(factors.get(mode)))
                        .sum();
    }

    private double loss(double[] errors, double epsilon) {
        return IntStream.range(0, errors.length)
                .mapToDouble(t -> given(t) * Math.pow(errors[t] + epsilon, p / 2) / 2)
                .sum();
    }

    /**
     * A tenth of the lower quartile's error. Empty slabs fit exactly, and would take all the weight if they counted.
     */
    private static double smoothing(double[] errors) {
        double[] positive = Arrays.stream(errors).filter(error -> error > 0).toArray();
        return positive.length == 0 ? 0 : 0.1 * Quantiles.of(positive, 0.25);
    }

    private Prior bounds(int mode) {
        Prior prior = priors.apply(mode);
        return new Prior(prior.low(), prior.high(), 0, 0, 0);
    }
}

package dev.slabwatch.model;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * A rank chosen by cross-validation. A tenth of the cells is hidden, and each rank from 1 up is fitted to the rest, until
 * two in a row fail to predict the hidden cells {@value #GAIN_PERCENT}% better than the best so far.
 *
 * @param trials every rank that was tried, in order
 */
public record RankChoice(int rank, List<Trial> trials) {
    /** The least gain for which another component is worth having. */
    public static final int GAIN_PERCENT = 2;

    private static final int MOST_RANK = 24;
    private static final double HIDDEN = 0.1;

    /** Cells this many times the usual residual are left out of further fits, so that no component is spent on them. */
    private static final double WILD = 5;

    /**
     * One rank's result.
     *
     * @param error the median slab's mean absolute error on its hidden cells, each capped at three times a usual one
     */
    public record Trial(int rank, double error) {}

    /** Chooses a rank for this solver, and tells {@code progress} of each trial. */
    public static RankChoice of(Tensor data, Solver solver, Effort effort, Consumer<Trial> progress) {
        Effort each = Effort.of(Math.min(effort.sweeps(), 100))
                .withTolerance(1e-4)
                .withStarts(Math.min(effort.starts(), 2))
                .withParallel(effort.parallel());
        double large = Quantiles.ofSizes(data.slabs(), 0.9);
        Tensor visible = hide(data, 10 * large);
        List<Trial> trials = new ArrayList<>();
        Trial best = new Trial(1, Double.POSITIVE_INFINITY);
        for (int rank = 1; rank <= Math.min(MOST_RANK, best.rank() + 2) && best.error() > 1e-4 * large; rank++) {
            Fit fit = solver.fit(visible, rank, each);
            for (int round = 0; round < 2; round++) {
                fit = solver.refit(tamed(visible, fit), rank, fit.model(), each);
            }
            Trial trial = new Trial(rank, hiddenError(data, visible, fit));
            trials.add(trial);
            progress.accept(trial);
            best = trial.error() < (1 - GAIN_PERCENT / 100.0) * best.error() ? trial : best;
        }
        return new RankChoice(best.rank(), List.copyOf(trials));
    }

    private static Tensor hide(Tensor data, double absurd) {
        SplittableRandom random = new SplittableRandom(0);
        float[][] slabs = Arrays.stream(data.slabs()).map(float[]::clone).toArray(float[][]::new);
        for (float[] slab : slabs) {
            for (int k = 0; k < slab.length; k++) {
                slab[k] = random.nextDouble() < HIDDEN || Math.abs(slab[k]) > absurd ? Float.NaN : slab[k];
            }
        }
        return new Tensor(data.grid(), slabs);
    }

    /** Hides the wild cells too, and whole slabs that are far noisier than the median one. */
    private static Tensor tamed(Tensor visible, Fit fit) {
        float[][] slabs = fit.model().slabs(visible.grid());
        double[] noises = new double[slabs.length];
        for (int t = 0; t < slabs.length; t++) {
            float[] values = visible.slabs()[t];
            for (int k = 0; k < values.length; k++) {
                slabs[t][k] = values[k] == 0 ? 0 : values[k] - slabs[t][k];
            }
            noises[t] = 1.4826 * Quantiles.ofSizes(new float[][] {slabs[t]}, 0.5);
        }
        double noisiest = WILD * Quantiles.median(noises);
        for (int t = 0; t < slabs.length; t++) {
            for (int k = 0; k < slabs[t].length; k++) {
                slabs[t][k] = noises[t] > noisiest || Math.abs(slabs[t][k]) > WILD * noises[t]
                        ? Float.NaN
                        : visible.slabs()[t][k];
            }
        }
        return new Tensor(visible.grid(), slabs);
    }

    private static double hiddenError(Tensor data, Tensor visible, Fit fit) {
        float[][] errors = fit.model().slabs(data.grid());
        for (int t = 0; t < errors.length; t++) {
            for (int k = 0; k < errors[t].length; k++) {
                errors[t][k] =
                        Float.isNaN(visible.slabs()[t][k]) ? Math.abs(data.slabs()[t][k] - errors[t][k]) : Float.NaN;
            }
        }
        double cap = 3 * Quantiles.ofSizes(errors, 0.6);
        double median = Quantiles.median(
                Arrays.stream(errors).mapToDouble(slab -> cappedMean(slab, cap)).toArray());
        return Double.isNaN(median) ? 0 : median;
    }

    private static double cappedMean(float[] errors, double cap) {
        double sum = 0;
        int count = 0;
        for (float error : errors) {
            sum += Float.isNaN(error) ? 0 : Math.min(error, cap);
            count += Float.isNaN(error) ? 0 : 1;
        }
        return sum / count;
    }
}

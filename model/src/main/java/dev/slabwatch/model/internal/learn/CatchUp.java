package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.CellTreatment;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.RecentLoadings;
import dev.slabwatch.model.internal.predict.Subspace;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * A refit that reads only the slabs which have joined the window since the last one.
 *
 * <p>A weighted sweep needs three sums over the window: of the slabs, of the products of their loadings, and of the
 * products of loadings and slabs. The model already holds these for the older slabs, since its centres are their mean,
 * its loadings have unit variance, and its basis is their regression on those. So the new slabs are added to the sums
 * at their weights, and the older ones make room evenly. What has left the window, the tensor's structure and each
 * cell's σ are brought up to date by the next full sweep, which the {@link Trainer} makes.
 */
final class CatchUp {
    private CatchUp() {}

    /** Returns the model with the window's latest {@code added} slabs in it, or nothing if a full sweep is due. */
    static Optional<CellModel> of(CellModel last, Axes axes, List<Observation> window, int added) {
        if (added >= window.size() || !suits(last, axes) || isSweepDue(window, added)) {
            return Optional.empty();
        }
        CellTreatment treatment = last.kind().treatment();
        WindowMatrix fresh =
                WindowMatrix.of(last.baseline(), List.copyOf(Sampling.latest(added, window)), last.layout(), treatment);
        for (int k = 0; k < fresh.observed().length; k++) {
            // A young cell's σ and pattern still change fast.
            if (fresh.observed()[k] > 0 && last.errors().seen()[k] < KindTuning.YOUNG_SLABS) {
                return Optional.empty();
            }
        }
        Subspace old = last.subspace();
        float share = (float) (DoubleStream.of(fresh.weights()).sum() / window.size());
        float[] mean = fresh.winsorise(old, treatment).mean();
        float[] centreMoves = Rows.sum(share, mean, 0, mean);
        float[] stdDev = fresh.centreOn(centreMoves, k -> true);
        for (int k = 0; k < stdDev.length; k++) {
            double variance = share * square(stdDev[k]) + (1 - share) * square(old.stdDev()[k]);
            stdDev[k] = Math.max((float) Math.sqrt(variance), old.residualSigma()[k]);
        }
        Basis basis = Basis.extended(old, fresh, share);
        return Optional.of(new CellModel(
                last.kind(),
                last.layout(),
                last.baseline().moved(centreMoves),
                new Subspace(basis.vectors(), stdDev, old.residualSigma()),
                last.errors(),
                last.innovationSigma(),
                new RecentLoadings(basis.recent())));
    }

    /**
     * The sums hold only while the older slabs would be read as they were, on the same grid and by the same baseline. Small
     * slabs are left to full sweeps, since without those they miss small lasting faults.
     */
    private static boolean suits(CellModel last, Axes axes) {
        return last.remembersCells()
                && last.layout().grid().size() > KindTuning.SMALL_SLAB_CELLS
                && last.baseline().shifts().isEmpty()
                && last.layout().grid().isFull()
                && !axes.hasNamesAfter(last.layout().laidOutAt())
                && last.baseline().cycle().allowsSubsampling();
    }

    /** A full sweep comes once in a window's length. It goes by the slabs' seqs, so that a restored stream needs no count. */
    private static boolean isSweepDue(List<Observation> window, int added) {
        int every = window.size();
        return window.get(window.size() - 1).seq() / every
                > window.get(window.size() - 1 - added).seq() / every;
    }

    private static double square(double value) {
        return value * value;
    }
}

package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.ModelConfig;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings.Method;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * What differs between dense slabs, video frames and large sparse graphs. The steps call these methods instead of
 * asking which kind they have. Where a kind has something extra, such as rare edges, they get it as an optional value.
 *
 * <p>The kind is chosen here and nowhere else. {@link #of} tells frames from the rest by the first slab. A graph starts
 * small enough to be modelled like a dense slab, so {@link #grownTo} tells those two apart when the grid is laid out.
 */
public sealed interface StreamKind permits DenseSlabs, VideoFrames, SparseGraph {
    /** Returns the kind of a stream that starts with this slab. */
    static StreamKind of(Slab first, ModelConfig config) {
        return VideoFrames.isFrame(first, config.frames()) ? new VideoFrames() : new DenseSlabs();
    }

    /** Returns the kind of a stream of plain numbers. */
    static StreamKind dense() {
        return new DenseSlabs();
    }

    /** Says whether a stream that starts with this slab is taken for video. */
    static boolean isFrame(Slab first, DetectorSettings.Frames setting) {
        return VideoFrames.isFrame(first, setting);
    }

    /**
     * Returns the kind of this stream now that it has this shape. {@code listed} says whether its latest slabs all list
     * their cells.
     */
    default StreamKind grownTo(Shape shape, boolean listed) {
        return listed && shape.cells() > KindTuning.MOST_DENSE_CELLS ? new SparseGraph() : new DenseSlabs();
    }

    /** Returns how the cells' noise is measured, and how they are prepared for the solver. */
    default CellTreatment treatment() {
        return MeasurementCells.INSTANCE;
    }

    /**
     * Says whether each of this many cells gets a long memory of its own. If not, they share that of the slab's
     * statistics.
     */
    default boolean remembersCells(long cells, ModelConfig config) {
        return false;
    }

    /** Returns the number of slabs in the window, unless the user sets it. */
    int defaultWindow();

    /** Returns the number of slabs in the warm-up, unless the user sets it. */
    default int defaultWarmUp() {
        return KindTuning.WARM_UP;
    }

    /** Returns the rank of the model, unless the user sets it. */
    default int defaultRank(long cells) {
        return (int) Math.min(
                Math.min(KindTuning.RANK, cells / KindTuning.CELLS_PER_RANK),
                Math.round(KindTuning.RANK_PER_ROOT_OF_CELLS * Math.sqrt((double) cells)));
    }

    /** Returns about how many cells the model holds, for a stream of this shape with slabs like this one. */
    default long modelledCells(Slab slab, Shape shape) {
        return shape.cells();
    }

    /** Says how a user can make the slabs smaller, for the error that refuses them as too large. */
    default String howToShrink() {
        return "send smaller slabs";
    }

    /** Returns the method that fits the model. */
    Method method(Settings settings);

    /** Says whether values that are whole numbers from 0 are counts, with Poisson noise. */
    default boolean mayHoldCounts() {
        return true;
    }

    /**
     * Returns how many cells with independent noise this many cells count as.
     */
    default int independentCells(int cells) {
        return cells;
    }

    /**
     * Says whether trouble at several positions of an axis is more than trouble at one. An object covers many columns.
     */
    default boolean hasSeparatePlaces() {
        return true;
    }

    /** Says whether a cell may turn out to be a counter, so that each slab needs the one before it. */
    default boolean mayHaveCounters() {
        return true;
    }

    /** Chooses the cells that the model holds, from the window as it is after the slab with this seq. */
    default Grid grid(Axes axes, ModelConfig config, List<Observation> window, long seq) {
        return Grid.full(axes.shape());
    }

    /** Says whether the grid stays the same from refit to refit. */
    default boolean keepsGrid(Axes axes) {
        return !axes.isNamed();
    }

    /** Fits the model of the cells that are off the grid, if there can be any. */
    default Optional<RareEdgeModel> fitRareEdges(GridLayout layout, Axes axes, List<Observation> window) {
        return Optional.empty();
    }

    /**
     * Returns the number of slabs to learn between refits. It is a share of the window, so that the cost per slab does
     * not grow with the window. {@code often} asks for as many refits as a young model gets.
     */
    default int refitInterval(int windowSlabs, boolean often) {
        int refits = often || windowSlabs < KindTuning.YOUNG_SLABS
                ? KindTuning.FREQUENT_REFITS_PER_WINDOW
                : KindTuning.REFITS_PER_WINDOW;
        return Math.max(2, windowSlabs / refits);
    }

    /** Returns each warm-up slab's distance from a typical one, if this kind has a way to tell that needs no model. */
    default Optional<SlabDistances> distancesWithoutModel(List<Observation> window) {
        return Optional.empty();
    }

    /**
     * Returns the cells that a verdict reports as outliers.
     *
     * @param gaps whether any z is NaN
     * @param cutoff the |z| beyond which a cell is an outlier on its own
     * @param blamed the cells that are named in a reason
     */
    default CellRuns outliers(float[] z, boolean gaps, Shape shape, float cutoff, BitSet blamed) {
        return CellRuns.beyond(z, cutoff, blamed);
    }

    /**
     * How far each slab of a window is from a typical one.
     *
     * @param meanSquares for each slab, about its mean z²
     * @param cells the number of cells that each distance rests on
     */
    @SuppressWarnings("ArrayRecordComponent")
    record SlabDistances(double[] meanSquares, int cells) {}
}

package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.kind.OffGridCells;
import dev.slabwatch.model.internal.kind.RareEdgeModel;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The predict step. The cells on the grid are predicted one by one, and a large graph's rare edges by their numbers.
 */
public record Model(Axes axes, CellModel cells, Optional<RareEdgeModel> rareEdges) {
    /** Returns the model of these cells, with the rare edges fitted to the window. */
    public static Model of(Axes axes, CellModel cells, List<Observation> window) {
        return new Model(axes, cells, cells.kind().fitRareEdges(cells.layout(), axes, window));
    }

    /** Predicts a slab. The window gives what is usual at its phase of the cycle. Nothing is learned. */
    public Prediction predict(Observation observation, List<Observation> window, Exclusions exclusions) {
        GridLayout layout = cells.layout();
        OffGridCells offGrid = new OffGridCells(axes.shape().axes());
        Cells values = layout.readAsSent(observation, (index, value) -> {
            if (!exclusions.unseen().cells().test(index)) {
                offGrid.accept(index, value);
            }
        });
        Residuals residuals = cells.predict(observation, values, window, exclusions);
        return new Prediction(
                observation,
                cells.kind(),
                layout,
                cells.subspace().rank(),
                residuals,
                offGrid,
                rareEdges.map(model -> model.compare(offGrid, axes, layout.laidOutAt())),
                rareEdges.isEmpty()
                        ? new float[0][]
                        : volumes(residuals.values().sent(), offGrid),
                rareEdges.isEmpty() ? new int[0][] : renamed(observation.seq()));
    }

    /** Says whether the window has seen this slab's phase of the cycle, without which nothing can be expected of it. */
    public boolean canPredict(Observation observation, List<Observation> window) {
        return cells.baseline().cycle().hasSeenPhase(observation, window);
    }

    public Model with(CellModel other) {
        return new Model(axes, other, rareEdges);
    }

    public long bytes() {
        return cells.bytes() + rareEdges.map(RareEdgeModel::bytes).orElse(0L);
    }

    private float[][] volumes(Cells onGrid, OffGridCells offGrid) {
        float[][] volumes = new float[axes.shape().axes()][];
        for (int axis = 0; axis < volumes.length; axis++) {
            volumes[axis] = new float[axes.shape().length(axis)];
            int[] positions = cells.layout().positions(axis);
            for (int k = 0; k < positions.length; k++) {
                volumes[axis][positions[k]] += size(onGrid.get(k));
            }
            for (int n = 0; n < offGrid.count(); n++) {
                volumes[axis][offGrid.position(n, axis)] += size(offGrid.value(n));
            }
        }
        return volumes;
    }

    private int[][] renamed(long seq) {
        return IntStream.range(0, axes.shape().axes())
                .mapToObj(axis -> Sampling.where(axes.shape().length(axis), slot -> !axes.held(axis, slot, seq - 1)))
                .toArray(int[][]::new);
    }

    private static float size(double value) {
        return Double.isNaN(value) ? 0 : (float) Math.min(Math.abs(value), Baseline.LARGEST);
    }
}

package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.internal.kind.OffGridCells;
import dev.slabwatch.model.internal.kind.RareEdgeResiduals;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.Optional;

/**
 * A slab beside what the model expected of it.
 *
 * @param kind the kind of stream that the model was fitted for
 * @param layout the grid whose cells the residuals refer to
 * @param rank the number of basis vectors behind the prediction
 * @param offGrid the cells that the grid does not have
 * @param rareEdges for a large graph, those cells beside what is usual
 * @param volumes for a large graph, the sum of all edges at each position of each axis; otherwise empty
 * @param renamed for each of those axes, the positions that got their name with this slab
 */
@SuppressWarnings("ArrayRecordComponent")
public record Prediction(
        Observation observation,
        StreamKind kind,
        GridLayout layout,
        int rank,
        Residuals residuals,
        OffGridCells offGrid,
        Optional<RareEdgeResiduals> rareEdges,
        float[][] volumes,
        int[][] renamed) {}

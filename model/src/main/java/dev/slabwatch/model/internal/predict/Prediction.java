package dev.slabwatch.model.internal.predict;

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
 * @param rareEdges the edges of a large graph that are off the grid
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
        Optional<RareEdgeResiduals> rareEdges,
        float[][] volumes,
        int[][] renamed) {}

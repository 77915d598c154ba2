package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.settings.CellPattern;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The cells that {@code cell-metrics} chooses. They are looked up again only when the grid has been laid out anew. */
final class WatchedCells {

    private final List<CellPattern> patterns;
    private @Nullable GridLayout layout;
    private int[] cells = new int[0];

    WatchedCells(List<CellPattern> patterns) {
        this.patterns = patterns;
    }

    /** Returns their values and bands in a slab that has not been learned yet. */
    List<Expectations.Watched> read(Prediction prediction, Bands bands, VerdictIndex index) {
        if (patterns.isEmpty()) {
            return List.of();
        }
        GridLayout now = prediction.layout();
        if (!now.equals(layout)) {
            layout = now;
            cells = now.matching(patterns);
        }
        return IntStream.of(cells)
                .filter(k ->
                        now.isCurrent(k) && !Float.isNaN(prediction.residuals().sigma()[k]))
                .mapToObj(k -> new Expectations.Watched(
                        index.index(now.index(k)), index.names(now.index(k)), bands.reading(k)))
                .toList();
    }
}

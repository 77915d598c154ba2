package dev.slabwatch.model.internal.judging;

import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Placement;
import java.util.List;

/** Chooses the cells that the model holds. */
final class Layouts {
    private Layouts() {}

    static Placement lay(Learner.Context context, List<Entry> window, long seq) {
        return new Placement(
                context.axes(), context.plan(), Grid.full(context.axes().shape()), seq);
    }
}

package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.internal.predict.Unseen;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.settings.CellPattern;
import java.util.List;
import java.util.stream.Stream;

/** What the user has told a stream: its quiet windows, its marks, and the cells that are to relearn. It outlasts a change of shape. */
public final class Steering {
    public final QuietWindows windows;
    public final Marks marks;
    private List<CellPattern> relearning;
    private int slabsLeft;

    /**
     * What is saved of the steering.
     *
     * @param relearning the cells that are relearning; empty for all
     * @param slabsLeft the number of slabs that they still need, or 0 if none are
     */
    public record State(
            List<QuietWindows.Entry> windows, Marks.State marks, List<CellPattern> relearning, int slabsLeft) {
        public static final State NONE = new State(List.of(), new Marks.State(List.of(), 0), List.of(), 0);
    }

    public Steering(State state) {
        windows = new QuietWindows(state.windows());
        marks = new Marks(state.marks());
        relearning = state.relearning();
        slabsLeft = state.slabsLeft();
    }

    public State state() {
        return new State(windows.state(), marks.state(), relearning, slabsLeft);
    }

    /** Has these cells relearn from the next slab on, together with any that are doing so. */
    public void relearn(List<CellPattern> cells) {
        boolean all = cells.isEmpty() || (slabsLeft > 0 && relearning.isEmpty());
        relearning = all
                ? List.of()
                : Stream.concat(relearning.stream(), cells.stream()).distinct().toList();
        slabsLeft = DecideTuning.RELEARNED_SLABS;
    }

    /** Returns the cells that are quiet at this time. */
    public Unseen quiet(long time, Axes axes) {
        return windows.at(time, axes);
    }

    public Unseen relearning(Axes axes) {
        return slabsLeft > 0 ? QuietWindows.matching(relearning, axes) : Unseen.NONE;
    }

    /**
     * Counts a slab from which cells relearn, and returns how many they have had. It returns 0 if none are relearning, and while any of
     * them is quiet, since nothing may be learned of that cell.
     */
    public int countRelearned(Unseen cells, Unseen quiet, GridLayout layout) {
        if (cells.isNone() || cells.on(layout).intersects(quiet.on(layout))) {
            return 0;
        }
        int had = DecideTuning.RELEARNED_SLABS - --slabsLeft;
        relearning = slabsLeft > 0 ? relearning : List.of();
        return had;
    }
}

package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.baseline.CycleBins;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import dev.slabwatch.model.internal.stream.Observation;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Looks for a daily and a weekly cycle, for {@code period=auto}. The weekly one is learned from what the daily one
 * leaves.
 */
final class CycleSearch {
    private static final Duration DAY = Duration.ofDays(1);
    private static final int DAYS_PER_WEEK = 7;

    /** Shortest cycle first. There are none until a search starts, or if the slabs' times suit neither length. */
    private List<CycleFinder> finders;

    CycleSearch(List<CycleFinder.State> saved) {
        this.finders = saved.stream().map(CycleFinder::new).toList();
    }

    boolean isRunning() {
        return !finders.isEmpty();
    }

    /** Starts to search in a stream whose cells are now at these deviations. */
    void start(List<Observation> window, float[] level) {
        int affordable = (LearnTuning.WEEK_BINS_PER_CELL * level.length + LearnTuning.WEEK_BINS_PER_STREAM)
                / level.length
                / DAYS_PER_WEEK;
        int weekBins = DAYS_PER_WEEK * Math.min(LearnTuning.MOST_WEEK_BINS_PER_DAY, affordable);
        finders = Stream.of(
                        CycleBins.of(DAY, MemoryTuning.DAY_BINS, window),
                        CycleBins.of(DAY.multipliedBy(DAYS_PER_WEEK), weekBins, window))
                .flatMap(Optional::stream)
                .map(bins -> CycleFinder.start(bins, level))
                .toList();
    }

    /** Says whether slabs still come at about the interval that the search started with, within a factor of two. */
    boolean suits(List<Observation> window) {
        return finders.get(0).season().bins().suit(window);
    }

    void stop() {
        finders = List.of();
    }

    /**
     * Adds an ordinary slab's deviations from the centres, which must have no gaps and no outliers. They are
     * overwritten.
     */
    void add(long time, float[] deviations) {
        for (int n = 0; n < finders.size(); n++) {
            if (n > 0) {
                finders.get(n - 1).season().addTo(deviations, -1, time);
            }
            finders.get(n).add(time, deviations);
        }
    }

    /** Returns the cycle for the next refit, with every whole day or week since the last one taken in. */
    Cycle update() {
        finders.forEach(CycleFinder::update);
        return Cycle.of(finders.stream().map(CycleFinder::season).toList());
    }

    /** Follows a refit, which has moved the centres by these deviations and may have changed the grid. */
    void follow(CellMapping mapping, float[] centreMoves) {
        finders.forEach(finder -> finder.follow(mapping, centreMoves));
    }

    long bytes() {
        return finders.stream().mapToLong(CycleFinder::bytes).sum();
    }

    List<CycleFinder.State> state() {
        return finders.stream().map(CycleFinder::state).toList();
    }
}

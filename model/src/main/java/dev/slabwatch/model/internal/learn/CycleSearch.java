package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.baseline.CycleBins;
import dev.slabwatch.model.internal.baseline.Season;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.SlabInterval;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for cycles, for {@code period=auto}. A day and a week are tried for every cell. Any other length is tried for one
 * cell, once the {@link LengthSearch} has suggested it. Each is learned by a {@link CycleFinder}.
 */
public final class CycleSearch {
    private static final Duration DAY = Duration.ofDays(1);
    private static final int DAYS_PER_WEEK = 7;

    /** The day and the week come first, as far as the slabs' times suit them, and then the cells' own cycles. */
    private final List<CycleFinder> finders = new ArrayList<>();

    /** It is null unless the search is running. */
    private @Nullable LengthSearch lengths;

    /** What is saved of the search. An earlier format has finders, but no search for lengths. */
    public record State(List<CycleFinder.State> finders, Optional<LengthSearch.State> lengths) {
        static final State NONE = new State(List.of(), Optional.empty());
    }

    /** Hears of a cell's own cycle once it has been followed for long enough to show what errors it leaves. */
    interface Settled {
        void accept(Season own, int slabsFollowed);
    }

    CycleSearch(State saved) {
        saved.finders().forEach(finder -> finders.add(new CycleFinder(finder)));
        lengths = saved.lengths()
                .map(LengthSearch::new)
                .or(() -> saved.finders().stream()
                        .findFirst()
                        .map(finder -> LengthSearch.start(
                                finder.bins().interval(),
                                finder.batch().offset().array().length)))
                .orElse(null);
    }

    boolean isRunning() {
        return lengths != null;
    }

    /** Starts to search in a stream whose cells are now at these deviations, unless its slabs' times say nothing. */
    void start(List<Observation> window, float[] level) {
        long interval = SlabInterval.of(window);
        if (interval < SlabInterval.LEAST_TIMED_MILLIS) {
            return;
        }
        int affordable = (LearnTuning.WEEK_BINS_PER_CELL * level.length + LearnTuning.WEEK_BINS_PER_STREAM)
                / level.length
                / DAYS_PER_WEEK;
        int weekBins = DAYS_PER_WEEK * Math.min(LearnTuning.MOST_WEEK_BINS_PER_DAY, affordable);
        Stream.of(
                        CycleBins.of(DAY, MemoryTuning.DAY_BINS, window),
                        CycleBins.of(DAY.multipliedBy(DAYS_PER_WEEK), weekBins, window))
                .flatMap(Optional::stream)
                .forEach(bins -> finders.add(CycleFinder.start(bins, Season.EVERY_CELL, level)));
        lengths = LengthSearch.start(interval, level.length);
    }

    /** Says whether slabs still come at about the interval that the search started with. */
    boolean suits(List<Observation> window) {
        return CycleBins.suit(Objects.requireNonNull(lengths).interval(), window);
    }

    void stop() {
        finders.clear();
        lengths = null;
    }

    /**
     * Adds an ordinary slab's deviations from the centres, which must have no gaps and no outliers. They are overwritten.
     * The day learns what a cell's own cycle leaves, the week what both leave, and the own cycle what those two leave.
     *
     * <p>A length is looked for only in what the other cells do not predict. A pattern that cells share, and that was taken
     * out of only some of them, would no longer be one that the tensor model can fit.
     *
     * @param projected the part of each deviation that the other cells predict
     * @param alone says whether they leave much of a cell unexplained
     */
    void add(Observation slab, float[] deviations, float[] projected, IntPredicate alone) {
        if (lengths == null) {
            return;
        }
        int shared = sharedFinders();
        List<CycleFinder> own = finders.subList(shared, finders.size());
        own.forEach(finder -> finder.season().addTo(deviations, -1, slab.time()));
        for (CycleFinder finder : finders.subList(0, shared)) {
            finder.add(slab.localTime(), deviations);
            finder.season().addTo(deviations, -1, slab.localTime());
        }
        for (CycleFinder finder : own) {
            finder.season().addTo(deviations, 1, slab.time());
            finder.add(slab.time(), deviations);
        }
        if (Mechanism.OWN_CYCLES.isOn()
                && lengths.add(slab.time(), Rows.sum(1, deviations, -1, projected), (k, length) -> {
                    if (alone.test(k)) {
                        tryLength(k, length, slab.time(), deviations[k]);
                    }
                })) {
            // A cycle that has been lost is kept until now, in case it comes back.
            finders.removeIf(finder ->
                    finder.isOwn() && finder.isChecked() && !finder.season().isFollowed());
        }
    }

    /** Returns the cycle for the next refit, with every whole cycle up to this slab taken in. */
    Cycle update(Observation last, int cells, Settled settled) {
        List<CycleFinder> onTrial = finders.stream()
                .filter(finder -> finder.isOwn() && !finder.isChecked())
                .toList();
        finders.removeIf(finder -> !finder.update(finder.season().timeOf(last)));
        for (CycleFinder finder : finders) {
            finder.settle().ifPresent(slabs -> settled.accept(finder.season(), slabs));
        }
        for (CycleFinder tried : onTrial) {
            if (tried.season().isFollowed()) {
                finders.subList(0, sharedFinders()).forEach(finder -> finder.yieldTo(tried.season(), last));

            } else if (tried.isChecked()) {
                finders.remove(tried);
            }
        }
        return Cycle.of(cells, finders.stream().map(CycleFinder::season).toList());
    }

    /** Follows a refit, which has moved the centres by these deviations and may have changed the grid. */
    void follow(CellMapping mapping, float[] centreMoves) {
        finders.removeIf(finder -> !finder.follow(mapping, centreMoves));
        if (lengths != null) {
            lengths.follow(mapping, centreMoves);
        }
    }

    long bytes() {
        return finders.stream().mapToLong(CycleFinder::bytes).sum() + (lengths == null ? 0 : lengths.bytes());
    }

    State state() {
        return new State(
                finders.stream().map(CycleFinder::state).toList(),
                Optional.ofNullable(lengths).map(LengthSearch::state));
    }

    private int sharedFinders() {
        int shared = 0;
        while (shared < finders.size() && !finders.get(shared).isOwn()) {
            shared++;
        }
        return shared;
    }

    /** Gives cell k a cycle of its own on trial, unless one of about this length is learned for it already. */
    private void tryLength(int k, long length, long time, float deviation) {
        long interval = Objects.requireNonNull(lengths).interval();
        if (finders.size() - sharedFinders() < LearnTuning.MOST_OWN_CYCLES
                && finders.stream()
                        .map(CycleFinder::season)
                        .noneMatch(season -> season.cell() == k
                                || (season.cell() == Season.EVERY_CELL
                                        && Math.abs(season.bins().length() - length)
                                                < length / LearnTuning.SAME_LENGTH_PARTS))) {
            int count = (int) Math.min(LengthSearch.BLOCKS, Math.round((double) length / (double) interval));
            finders.add(CycleFinder.start(new CycleBins(length, count, time, interval), k, new float[] {deviation}));
        }
    }
}

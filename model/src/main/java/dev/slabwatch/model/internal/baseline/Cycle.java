package dev.slabwatch.model.internal.baseline;

import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.SlabInterval;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** The repeating part of a baseline, such as a day or a week. A slab's place in the cycle is its <em>phase</em>. */
public sealed interface Cycle {
    /**
     * Returns the cycle of this many slabs, where 0 means none. It tells phases only once it is {@link #anchoredTo} a
     * window.
     */
    static Cycle of(int period) {
        return of(period, 0, 0);
    }

    /** Returns a cycle that has been anchored, with the fields of {@link Periodic}. */
    static Cycle of(int period, long anchor, long interval) {
        return period == 0 ? new None() : new Periodic(period, anchor, interval);
    }

    /** Returns the cycle that is the sum of these seasons. It is none if no cell follows any of them. */
    static Cycle of(int cells, List<Season> seasons) {
        List<Season> followed = seasons.stream().filter(Season::isFollowed).toList();
        return followed.isEmpty() ? new None() : new Seasonal(cells, followed);
    }

    /**
     * Returns what is usual at this observation's phase, given a function that turns a slab of the window into its
     * deviations.
     */
    Profile profile(Observation observation, List<Observation> window, Function<Observation, float[]> deviations);

    /** Returns the profile as a running mean with this memory would have seen it by the end of the window. */
    default Profile recentProfile(
            List<Observation> window, float memorySlabs, Function<Observation, float[]> deviations) {
        return profile(window.get(window.size() - 1), window, deviations);
    }

    /** Subtracts each phase's profile from the rows at that phase, in place. Row t holds the deviations of slab t. */
    void subtractProfiles(float[][] rows, List<Observation> window);

    /**
     * Returns the number of phases whose profiles come from the window, which is the {@code period} that the user set,
     * or else 0.
     */
    default int period() {
        return 0;
    }

    /** Returns this cycle with its phases tied to the times of these slabs. */
    default Cycle anchoredTo(List<Observation> window) {
        return this;
    }

    /** Returns this cycle on a new grid. */
    default Cycle mapped(CellMapping mapping) {
        return this;
    }

    /** Says whether anything can be expected at this observation's phase. */
    default boolean hasSeenPhase(Observation observation, List<Observation> window) {
        return true;
    }

    /** Says whether a fit may use a sample of the window. Profiles that come from the window need every slab. */
    default boolean allowsSubsampling() {
        return true;
    }

    /**
     * Says whether a warm-up can be screened against its own low-rank fit. Profiles from a few cycles are too noisy for
     * that.
     */
    default boolean allowsScreeningByFit() {
        return true;
    }

    /** The baseline is the same at all times. */
    record None() implements Cycle {
        @Override
        public Profile profile(
                Observation observation, List<Observation> window, Function<Observation, float[]> deviations) {
            return Profile.FLAT;
        }

        @Override
        public void subtractProfiles(float[][] rows, List<Observation> window) {}
    }

    /** The patterns that were found in a stream of this many cells. There is at least one. */
    record Seasonal(int cells, List<Season> seasons) implements Cycle {
        @Override
        public Profile profile(
                Observation observation, List<Observation> window, Function<Observation, float[]> deviations) {
            float[] row = new float[cells];
            seasons.forEach(season -> season.addTo(row, 1, season.timeOf(observation)));
            return new Profile(row);
        }

        @Override
        public Profile recentProfile(
                List<Observation> window, float memorySlabs, Function<Observation, float[]> deviations) {
            float[] row = new float[cells];
            seasons.forEach(season -> season.addRecentTo(row, window, memorySlabs));
            return new Profile(row);
        }

        @Override
        public void subtractProfiles(float[][] rows, List<Observation> window) {
            for (Season season : seasons) {
                for (int t = 0; t < rows.length; t++) {
                    season.addTo(rows[t], -1, season.timeOf(window.get(t)));
                }
            }
        }

        @Override
        public Cycle mapped(CellMapping mapping) {
            return mapping.isIdentity()
                    ? this
                    : of(
                            mapping.size(cells),
                            seasons.stream()
                                    .flatMap(season -> season.mapped(mapping).stream())
                                    .toList());
        }
    }

    /**
     * A cycle of the number of slabs that the user set. A phase's profile is the trimmed mean of the window's slabs at
     * that phase. A slab's phase comes from its time, so that gaps in the stream do not shift it.
     *
     * @param anchor a time of phase 0, in milliseconds
     * @param interval the milliseconds from one slab to the next. It is 0 for slabs that were sent in a burst with no
     *     times of their own, which are counted instead.
     */
    record Periodic(int period, long anchor, long interval) implements Cycle {
        @Override
        public Cycle anchoredTo(List<Observation> window) {
            long measured = SlabInterval.of(window);
            Observation halfway = window.get(window.size() / 2);
            boolean timed = halfway.isTimed() || measured >= SlabInterval.LEAST_TIMED_MILLIS;
            Periodic spaced = new Periodic(period, 0, timed ? measured : 0);
            return new Periodic(period, spaced.timeOf(halfway), spaced.interval());
        }

        @Override
        public boolean hasSeenPhase(Observation observation, List<Observation> window) {
            return atSamePhase(observation, window).findAny().isPresent();
        }

        @Override
        public Profile profile(
                Observation observation, List<Observation> window, Function<Observation, float[]> deviations) {
            return new Profile(TrimmedMeans.of(
                    atSamePhase(observation, window).map(deviations).toList()));
        }

        @Override
        public void subtractProfiles(float[][] rows, List<Observation> window) {
            Map<Integer, List<float[]>> byPhase = new TreeMap<>();
            for (int t = 0; t < rows.length; t++) {
                byPhase.computeIfAbsent(phaseOf(window.get(t)), phase -> new ArrayList<>())
                        .add(rows[t]);
            }
            for (List<float[]> atPhase : byPhase.values()) {
                atPhase.forEach(new Profile(TrimmedMeans.of(atPhase))::subtractFrom);
            }
        }

        @Override
        public boolean allowsSubsampling() {
            return false;
        }

        @Override
        public boolean allowsScreeningByFit() {
            return false;
        }

        private Stream<Observation> atSamePhase(Observation observation, List<Observation> window) {
            int phase = phaseOf(observation);
            return window.stream().filter(past -> phaseOf(past) == phase);
        }

        /** A cycle of whole days follows the local clocks. Any other has nothing to do with daylight saving. */
        private long timeOf(Observation observation) {
            return period * interval % SlabInterval.DAY == 0 ? observation.localTime() : observation.time();
        }

        private int phaseOf(Observation observation) {
            long step = interval == 0
                    ? observation.seq()
                    : Math.round(((double) timeOf(observation) - (double) anchor) / (double) interval);
            return Math.floorMod(step, period);
        }
    }
}

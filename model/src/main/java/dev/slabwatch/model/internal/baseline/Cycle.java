package dev.slabwatch.model.internal.baseline;

import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.SlabInterval;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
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

    /** Returns the number of slabs in one cycle, or 0 if there is no cycle. */
    int period();

    /** Returns this cycle with its phases tied to the times of these slabs. */
    Cycle anchoredTo(List<Observation> window);

    OptionalInt phase(Observation observation);

    /** Says whether the window has a slab at this observation's phase. Without one, nothing can be expected of it. */
    boolean hasSeenPhase(Observation observation, List<Observation> window);

    /** Returns what is usual at this observation's phase, given a function that turns a slab into its deviations. */
    Profile profile(Observation observation, List<Observation> window, Function<Observation, float[]> deviations);

    /** Subtracts each phase's profile from the rows at that phase, in place. Row t holds the deviations of slab t. */
    void subtractProfiles(float[][] rows, List<Observation> window);

    /** Says whether a fit may use a sample of the window. Profiles need every slab. */
    boolean allowsSubsampling();

    /**
     * Says whether a refit may be skipped. Profiles move on with the window, and the rest of the model must keep up.
     */
    boolean allowsSkippedRefits();

    /**
     * Says whether a warm-up can be screened against its own low-rank fit. Profiles from a few cycles are too noisy for
     * that.
     */
    boolean allowsScreeningByFit();

    /** The baseline is the same at all times. */
    record None() implements Cycle {
        @Override
        public int period() {
            return 0;
        }

        @Override
        public Cycle anchoredTo(List<Observation> window) {
            return this;
        }

        @Override
        public OptionalInt phase(Observation observation) {
            return OptionalInt.empty();
        }

        @Override
        public boolean hasSeenPhase(Observation observation, List<Observation> window) {
            return true;
        }

        @Override
        public Profile profile(
                Observation observation, List<Observation> window, Function<Observation, float[]> deviations) {
            return Profile.FLAT;
        }

        @Override
        public void subtractProfiles(float[][] rows, List<Observation> window) {}

        @Override
        public boolean allowsSubsampling() {
            return true;
        }

        @Override
        public boolean allowsSkippedRefits() {
            return true;
        }

        @Override
        public boolean allowsScreeningByFit() {
            return true;
        }
    }

    /**
     * A cycle of a fixed number of slabs. A slab's phase comes from its time, so that gaps in the stream do not shift
     * it.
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
            boolean timed = halfway.slab().time().isPresent()
                    || measured >= Duration.ofSeconds(1).toMillis();
            return new Periodic(period, halfway.time(), timed ? measured : 0);
        }

        @Override
        public OptionalInt phase(Observation observation) {
            return OptionalInt.of(phaseOf(observation));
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
        public boolean allowsSkippedRefits() {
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

        private int phaseOf(Observation observation) {
            long step = interval == 0
                    ? observation.seq()
                    : Math.round(((double) observation.time() - (double) anchor) / (double) interval);
            return Math.floorMod(step, period);
        }
    }
}

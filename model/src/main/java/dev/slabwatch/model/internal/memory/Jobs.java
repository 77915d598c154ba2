package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.CycleBins;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.SlabInterval;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What cells do at set times that is too sharp or too variable for the means of a cycle, such as a cron job's peak. It
 * is not subtracted, but excused while it is due. A {@link Routine} holds any number of such errors by time of day, and
 * {@link Beats} hold one train of peaks of any period.
 */
final class Jobs {
    private final Beats beats;

    /** It is null unless the stream looks for cycles, and its slabs' times suit that. */
    private @Nullable Routine routine;

    Jobs(Beats beats, @Nullable Routine routine) {
        this.beats = beats;
        this.routine = routine;
    }

    Beats beats() {
        return beats;
    }

    Optional<Routine> routine() {
        return Optional.ofNullable(routine);
    }

    /** Lowers the shares of the errors that are a routine, or a peak that is due. */
    void excuse(Observation slab, float[] deviations, SeriesMemory own, float[] sigma, float[] shares) {
        int[] scheduled = beats.cells();
        if (routine == null && scheduled.length == 0) {
            return;
        }
        float[] errors = Rows.sum(1, deviations, -1, own.forecast().level());
        float[] unexcused = routine == null
                ? new float[0]
                : routine.unexcused(slab.localTime(), errors, sigma, own.steps().eitherReach());
        for (int k : scheduled) {
            float height = beats.expected(k, slab);
            // The daily cycle learns a part of a daily peak, so a day of rest looks like a drop.
            if (errors[k] * height > 0 || (errors[k] * height < 0 && beats.rests(k))) {
                unexcused = unexcused.length == 0 ? Rows.filled(errors.length, 1) : unexcused;
                float share = Routine.unexcused(
                        Math.abs(errors[k]), MemoryTuning.ROUTINE_MARGIN * Math.abs(height), sigma[k]);
                unexcused[k] = Math.min(unexcused[k], share);
            }
        }
        if (unexcused.length > 0) {
            Rows.multiply(shares, unexcused);
        }
    }

    /** Shows the routine the errors of the cells' levels, without the peaks that a beat accounts for. */
    void learnRoutine(Observation slab, float[] errors, Lesson lesson) {
        if (routine != null) {
            long longest =
                    MemoryTuning.LONGEST_ROUTINE.toMillis() / routine.bins().interval();
            routine.learn(slab.localTime(), beats.withoutPeaks(lesson.without(errors, Math.max(1, longest)), slab));
        }
    }

    /** Follows a fit to this window. Jobs are looked for only if the stream {@code findsCycles}. */
    void follow(List<Observation> window, boolean findsCycles, int cells) {
        long interval = SlabInterval.of(window);
        boolean timed = interval >= SlabInterval.LEAST_TIMED_MILLIS;
        beats.follow(timed && findsCycles && Mechanism.BEATS.isOn() ? interval : 0);
        if (!findsCycles || !Mechanism.ROUTINES.isOn()) {
            routine = null;
        } else if (routine == null || !CycleBins.suit(routine.bins().interval(), window)) {
            routine = CycleBins.of(Duration.ofDays(1), MemoryTuning.DAY_BINS, window)
                    .map(bins -> Routine.empty(bins, cells))
                    .orElse(null);
        }
    }

    /** Returns these jobs with the routine of older ones, if those have any. */
    Jobs withRoutineOf(Jobs older) {
        return older.routine == null ? this : new Jobs(beats, older.routine);
    }

    Jobs mapped(CellMapping mapping) {
        return new Jobs(beats.mapped(mapping), routine == null ? null : routine.mapped(mapping));
    }

    long bytes() {
        return beats.bytes() + (routine == null ? 0 : routine.bytes());
    }
}

package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.BitSet;
import java.util.List;

/**
 * What some series remember of their own past: a forecast, the envelopes of its lasting and its mean errors, and the
 * faults that are open. A series is a cell, or the total of a row.
 */
public final class SeriesMemory {
    private final Forecast forecast;
    private final Streak streak;
    private final Envelope steps;
    private final MeanError drift;
    private List<Fault> faults;

    /**
     * One slab beside the forecast. All figures are deviations, and NaN where a series is not judged.
     *
     * @param sigma each series' noise, and at least its floor
     * @param reach the noise that it has at present, which sets how far its means may move
     * @param raw the errors of the level as they are
     * @param fast the errors of the fast mean. From here on, each error is cut to the share of it that counts.
     * @param level the errors of the level
     * @param slow the errors of the slow mean
     * @param levelZ the errors of the level, measured against the envelope of its steps
     * @param step the part of the level's error that has lasted three slabs
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Errors(
            float[] sigma,
            float[] reach,
            float[] raw,
            float[] fast,
            float[] level,
            float[] slow,
            float[] levelZ,
            float[] step) {
        /** Returns the factor by which series k is noisier at present than on average. */
        public float room(int k) {
            return reach[k] / sigma[k];
        }
    }

    SeriesMemory(Ledger ledger, List<Fault> faults) {
        this.forecast = new Forecast(ledger);
        this.streak = new Streak(ledger, "step");
        this.steps = ledger.envelope("step");
        this.drift = new MeanError(ledger, "drift");
        this.faults = faults;
    }

    public Forecast forecast() {
        return forecast;
    }

    /** Returns the envelope of the level's errors that have lasted three slabs. */
    public Envelope steps() {
        return steps;
    }

    /** Returns the envelope of the running mean of the slow mean's errors. */
    public Envelope drifts() {
        return drift.envelope();
    }

    public float slowLevel(int k) {
        return forecast.slow()[k];
    }

    /** Returns how far a deviation is from series k's level, or from its slow mean if that is further, as when it creeps. */
    public float distance(int k, float deviation) {
        return Math.max(Math.abs(deviation - forecast.level()[k]), Math.abs(deviation - slowLevel(k)));
    }

    /** Says whether a deviation is grossly further from series k's slow mean than it wanders by habit. */
    public boolean hasDrifted(int k, float deviation) {
        float drift = deviation - slowLevel(k);
        return Math.abs(drift) > Sigmas.GROSS * drifts().scale(k, drift > 0, forecast.noise()[k]);
    }

    /** Returns the faults that were open after the last slab. */
    public List<Fault> faults() {
        return faults;
    }

    /** Returns each series' noise, and at least its floor. */
    float[] sigma(float[] floors) {
        float[] sigma = forecast.noise().clone();
        Rows.extend(sigma, floors);
        return sigma;
    }

    /** Compares a slab with the forecast. Each error is multiplied by its share, unless {@code shares} is empty. */
    Errors measure(float[] deviations, float[] sigma, float[] reach, float[] shares) {
        float[] raw = Rows.sum(1, deviations, -1, forecast.level());
        float[] level = shares.length == 0 ? raw : Rows.product(raw, shares);
        return new Errors(
                sigma,
                reach,
                raw,
                error(deviations, forecast.fast(), shares),
                level,
                error(deviations, forecast.slow(), shares),
                steps.standardise(level, sigma, 1),
                streak.lasting(level));
    }

    /** Returns the running mean of the slow mean's errors with this slab in it. See {@link MeanError#with}. */
    public float[] drift(Errors errors, int[] restarted) {
        return drift.with(errors.slow(), errors.levelZ(), restarted);
    }

    /** Learns a slab. A series at fault stands still at its expected deviation. */
    void learn(Errors errors, float[] drifts, Lesson lesson) {
        for (Fault fault : lesson.faults()) {
            forecast.hold(fault.place(), fault.expected());
        }
        forecast.learn(
                lesson.learned(errors.raw()), errors.sigma(), errors.reach(), steps.eitherReach(), !lesson.repeated());
        steps.observe(lesson.shown(errors.step()));
        streak.learn(errors.level());
        drift.learn(drifts, errors.levelZ(), lesson);
        faults = lesson.faults();
    }

    /** Makes series k's present state normal: its forecast starts again as {@link Forecast#accept} says. */
    void accept(int k, float latest, float usual, float slope) {
        forecast.accept(k, latest, usual, slope);
        streak.restart(k);
        drift.restart(k);
    }

    /** Ends the faults of these series. */
    void close(BitSet series) {
        faults = faults.stream().filter(fault -> !series.get(fault.place())).toList();
    }

    private static float[] error(float[] deviations, float[] predicted, float[] shares) {
        float[] error = Rows.sum(1, deviations, -1, predicted);
        if (shares.length > 0) {
            Rows.multiply(error, shares);
        }
        return error;
    }
}

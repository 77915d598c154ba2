package dev.slabwatch.app.internal.input.intervals;

import dev.slabwatch.app.internal.config.Interval;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.settings.Settings;

/**
 * Says which intervals with no event become empty slabs. Files and topics follow the same rule. A gap of up to
 * {@code max-gap} intervals is filled. Of a longer one, a warm stream gets the first {@code max-gap}, so that the
 * outage alerts. Before that the gap is left out whole, since it mostly follows a few misdated events.
 *
 * @param warmUp the number of slabs after which the stream is warm
 */
public record GapRule(int maxGap, int warmUp) {
    public static GapRule of(int maxGap, Settings detector, Interval interval) {
        return new GapRule(maxGap, Detector.warmUp(detector, interval.millis()));
    }

    /** Returns how many of a gap's first intervals are filled, given the number of slabs that came before it. */
    public long filled(long gap, long slabsBefore) {
        return gap <= maxGap ? gap : slabsBefore >= warmUp ? maxGap : 0;
    }
}

package dev.slabwatch.model.data;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A run of one stream's alerts, with the places that are likely to be its cause. {@code Incidents} makes it from the
 * stream's judgements. Times are the slabs' own, in milliseconds since 1970 UTC.
 *
 * @param id the {@code incident} of its alerts' verdicts
 * @param first with {@code last}, its first and its latest alert
 * @param ending absent while it is open
 * @param adapted whether a change in it has become the new normal, and has not been undone
 * @param labels those that the stream had at its first alert
 * @param headline what is wrong, where, how much and since when
 * @param suspects likeliest first. There are none if the slabs are frames, or if no cell stands out.
 */
public record Incident(
        long id,
        Moment first,
        Moment last,
        long alerts,
        double peakScore,
        Optional<Ending> ending,
        boolean adapted,
        List<String> axisNames,
        Map<String, String> labels,
        String headline,
        List<Suspect> suspects) {

    /** The most slabs without an alert that an incident outlasts. It is twice the memory of the running mean errors, with which a fault near the threshold comes and goes. */
    public static final int LONGEST_LULL = 20;

    /** A slab's seq and its time. */
    public record Moment(long seq, long time) {
        /** Says whether the time is a real one. A slab that comes from a file without times is given its seq in seconds. */
        public boolean isTimed() {
            return time != 1000 * seq;
        }
    }

    /** Why an incident, or one place's part in it, is over. */
    public enum Ending {
        /** The values are back to what they were. */
        RECOVERED,
        /** The values have stayed where they went, and that is the new normal. */
        ADAPTED,
        /** The stream has stopped, or has started again. */
        SILENT,
        /** An operator has said that it was expected. */
        MARKED;

        /** Returns the name used in records, such as {@code recovered}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * A place that may be the incident's cause.
     *
     * @param symptom that of its most telling cell, at its worst
     * @param since the first alert in which it was off
     * @param lastSeq the latest such alert
     * @param score the evidence against it, by which suspects are ranked
     * @param atFault whether it has made a slab alert, as against being only among the outliers
     * @param ending present once it has been quiet for longer than a lull, or the incident has ended
     * @param level the value that the cell stays at, if that has become its new normal
     */
    public record Suspect(
            String place,
            Symptom symptom,
            Moment since,
            long lastSeq,
            double score,
            boolean atFault,
            Optional<Ending> ending,
            OptionalDouble level) {}

    public boolean isOpen() {
        return ending.isEmpty();
    }

    /** Returns the longest time without a slab that an incident outlasts, given the usual time between its stream's slabs. */
    public static long longestSilence(long interval) {
        return Duration.ofMinutes(10).toMillis() + 3 * interval;
    }
}

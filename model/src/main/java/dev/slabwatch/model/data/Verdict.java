package dev.slabwatch.model.data;

import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * What the detector says of one slab. No number in it is NaN or infinite.
 *
 * @param seq counts the stream's accepted slabs from 0
 * @param time the slab's time, in milliseconds since 1970 UTC
 * @param id the sender's identifier for the slab
 * @param shape the shape that indices in this verdict refer to
 * @param finding absent while warming, and for a slab with every cell missing unless that has gone on for unusually
 *     long
 * @param incident the seq of the incident's first alert, which it keeps across short lulls; present on alerts only
 */
public record Verdict(
        long seq,
        long time,
        Optional<String> id,
        Status status,
        Shape shape,
        Optional<Finding> finding,
        OptionalLong incident,
        Set<Note> notes) {

    /** Whether someone should look. */
    public enum Status {
        /** There is no model yet, or the model has not seen this phase of the cycle. */
        WARMING,
        /** Nothing alerts. This includes a slab with every cell missing, until that has gone on for unusually long. */
        NORMAL,
        /** The slab is part of an incident. */
        ALERT;

        /** Returns the name used in records, such as {@code alert}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Things worth knowing about how a slab was handled. */
    public enum Note {
        /** The slab is older than its stream's newest: it was judged but not learned. */
        LATE,
        /** The incident lasted {@code adapt-after} slabs, and is the new normal from this slab on. */
        ADAPTED,
        /** Every cell is missing, so there were no values to judge or learn. */
        EMPTY,
        /** The stream's shape changed for good, and it started warming again with this slab. */
        RESHAPED,
        /**
         * The refit after this slab failed numerically. A fit from a cold start is in use, or failing that the last
         * good one.
         */
        SOLVER_FAILED,
        /** The slab would have alerted but for one of the user's rules, a mark or a relearning. */
        SUPPRESSED,
        /** The slab would have alerted but for a quiet window. */
        QUIET
    }
}

package dev.slabwatch.model.data;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;

/**
 * All that the detector makes of one slab.
 *
 * @param legend the slab's own, with the stream's {@code labels} over its labels
 * @param isFrame whether the slab's cells have no separate places, as in a video frame
 * @param clues for an alert that is not late, the places that are off, with the likeliest cause first
 * @param incident how the slab stands to the stream's incidents
 * @param returned the cells, as {@link Symptom#cell} names them, that have gone back to what they were before a change was accepted
 * @param comparison works out the pictures of a slab that was compared with a model. Unless the slabs are frames, it may
 *     be called only until the stream's next slab.
 * @param expectations absent during a warm-up, and if the slabs are frames or otherwise too large for each cell to be remembered
 */
public record Judgement(
        Verdict verdict,
        Legend legend,
        boolean isFrame,
        List<Clue> clues,
        Standing incident,
        List<String> returned,
        Optional<Supplier<Comparison>> comparison,
        Optional<Expectations> expectations) {

    /**
     * How a slab stands to its stream's incidents.
     *
     * @param open the id of the incident that is open after the slab, which may be in a lull
     * @param afterBreak whether the stream had been silent for too long, or has started again, so that no earlier incident goes on
     * @param cut how the incident that was open has ended, if a quiet window, a mark or a relearning has ended it
     */
    public record Standing(OptionalLong open, boolean afterBreak, Optional<Incident.Ending> cut) {
        public Standing(OptionalLong open, boolean afterBreak) {
            this(open, afterBreak, Optional.empty());
        }
    }
}

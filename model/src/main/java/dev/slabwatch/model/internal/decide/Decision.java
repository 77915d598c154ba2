package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Verdict;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;

/**
 * Whether a slab alerts, and why.
 *
 * @param incident the incident's id, which is present only if the slab alerts
 * @param heldBack why the slab does not alert, if it would have but for the user's rules and commands, or for being partial
 * @param comparison works out the slab's observed and expected values for pictures, which is too costly to do unasked
 * @param expectations what was expected of each cell, if the cells have a long memory
 * @param clues what an alert says against each place
 */
public record Decision(
        Finding finding,
        OptionalLong incident,
        Optional<Verdict.Note> heldBack,
        Supplier<Comparison> comparison,
        Optional<Expectations> expectations,
        Clues clues) {
    public Verdict.Status status() {
        return incident.isPresent() ? Verdict.Status.ALERT : Verdict.Status.NORMAL;
    }
}

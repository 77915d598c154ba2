package dev.slabwatch.model.internal.pipeline;

import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.internal.learn.Update;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Everything that comes of one slab.
 *
 * @param comparison for an alert, a way to work out the slab's observed and expected values
 */
public record Step(
        Verdict verdict,
        Update update,
        Optional<Supplier<Comparison>> comparison,
        Optional<Expectations> expectations) {}

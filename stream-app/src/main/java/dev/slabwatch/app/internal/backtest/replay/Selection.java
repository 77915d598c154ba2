package dev.slabwatch.app.internal.backtest.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.NamePattern;
import dev.slabwatch.app.internal.failure.Failure;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The part of a topic that is to be replayed.
 *
 * @param events whether it holds events, as against slabs
 * @param from included
 * @param to not included
 * @param streams none for all
 * @param leadIn how many of each stream's slabs before the range warm its detector; absent for all of them
 */
public record Selection(
        String topic, boolean events, Bound from, Bound to, List<NamePattern> streams, Optional<Integer> leadIn) {
    public Selection {
        boolean backwards = from.time().orElse(Long.MIN_VALUE) >= to.time().orElse(Long.MAX_VALUE)
                || from.everyOffset().orElse(-1) >= to.everyOffset().orElse(Long.MAX_VALUE)
                || from.offsets().entrySet().stream()
                        .anyMatch(first -> first.getValue() > to.offset(first.getKey(), Long.MAX_VALUE));
        if (backwards) {
            throw Failure.badInput("--from must come before --to");
        }
        if (leadIn.orElse(0) < 0) {
            throw Failure.badInput("--lead-in must be 0 or more");
        }
    }

    boolean wants(byte @Nullable [] key) {
        return streams.isEmpty()
                || (key != null && streams.stream().anyMatch(pattern -> pattern.matches(new String(key, UTF_8))));
    }
}

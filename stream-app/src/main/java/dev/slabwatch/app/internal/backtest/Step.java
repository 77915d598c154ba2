package dev.slabwatch.app.internal.backtest;

import dev.slabwatch.app.internal.intake.Refusal;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.Optional;
import java.util.OptionalLong;

/** One thing that happened in a history. */
public sealed interface Step {
    /**
     * A slab came.
     *
     * @param receivedAt the time that the slab takes if it has none; absent in a file
     * @param shown false if the slab only warms its detector, and its verdict is dropped
     */
    record Judge(
            String stream,
            Slab slab,
            OptionalLong receivedAt,
            Optional<VerdictRecord.Source> source,
            String place,
            boolean shown)
            implements Step {
        public Judge hidden() {
            return new Judge(stream, slab, receivedAt, source, place, false);
        }
    }

    /** A stream's detector was dropped. */
    record Forget(String stream) implements Step {}

    /** Something came that was not a slab. */
    record Refuse(String place, Refusal refusal) implements Step {}
}

package dev.slabwatch.app.internal.backtest;

import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.orders.Reload;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** One thing that happened in a history. */
public sealed interface InputItem {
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
            implements InputItem {
        public Judge hidden() {
            return new Judge(stream, slab, receivedAt, source, place, false);
        }
    }

    /** A stream's state was deleted, which ends its incident. */
    record Forget(String stream) implements InputItem {}

    /** The history has no more of a stream, so its incident stays as it is. */
    record Leave(String stream) implements InputItem {}

    /** A partition of a topic starts, in which these reloads will come. The commands of any earlier one no longer hold. */
    record Begin(List<Reload> reloads) implements InputItem {}

    /** An operator's command came. */
    record Obey(Order order) implements InputItem {}

    /** The service's rules changed. */
    record Follow(Reload reload) implements InputItem {}

    /** Something came that was not a slab. */
    record Refuse(String place, Refusal refusal) implements InputItem {}
}

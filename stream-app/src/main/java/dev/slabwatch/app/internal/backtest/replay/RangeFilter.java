package dev.slabwatch.app.internal.backtest.replay;

import dev.slabwatch.app.internal.backtest.InputItem;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.intake.Arrival;
import dev.slabwatch.app.internal.input.intake.ForgetCommand;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * Decides which of one partition's slabs get verdicts, which only warm their detectors, and which are passed over.
 * Slabs need not be in order of time, so one outside the range is judged unseen if one inside may follow it.
 */
final class RangeFilter {
    /** This many slabs in a row beyond the range end a stream. Fewer may only have wrong times. */
    private static final int RUN_TO_END = 32;

    private static final class Place {
        final Deque<InputItem> waiting = new ArrayDeque<>();
        boolean entered;
        boolean ended;
        long newestOffset;
        OptionalLong newestTime = OptionalLong.empty();
    }

    private final Optional<Integer> leadIn;
    private final long firstOffset;
    private final long from;
    private final long to;
    private final Notes notes;
    private final Consumer<InputItem> receiver;
    private final Map<String, Place> streams = new HashMap<>();
    private OptionalLong firstTime = OptionalLong.empty();

    RangeFilter(Selection selection, int partition, Notes notes, Consumer<InputItem> receiver) {
        this.notes = notes;
        this.receiver = receiver;
        leadIn = selection.leadIn();
        firstOffset = selection.from().offset(partition, 0);
        from = selection.from().time().orElse(Long.MIN_VALUE);
        to = selection.to().time().orElse(Long.MAX_VALUE);
    }

    void accept(Arrival arrival, VerdictRecord.Source source, long timestamp) {
        if (arrival instanceof Arrival.Accepted slab) {
            slab(slab, source);
        } else if (arrival instanceof Arrival.Tombstone tombstone) {
            forget(tombstone.stream());
        } else if (arrival instanceof Arrival.Ordered ordered) {
            receiver.accept(new InputItem.Obey(ordered.order()));
        } else if (arrival instanceof Arrival.Reloaded reloaded) {
            receiver.accept(new InputItem.Follow(reloaded.reload()));
        } else if (arrival instanceof ForgetCommand command) {
            Place place = streams.get(command.stream());
            if (place != null && place.newestOffset <= command.offset()) {
                forget(command.stream());
            }
        } else if (arrival instanceof Refusal refusal) {
            // A bad record has no time of its own, and in a backfill its timestamp is far from its neighbours' times.
            long time = refusal.stream()
                    .map(streams::get)
                    .map(place -> place.newestTime.orElse(timestamp))
                    .orElse(timestamp);
            if (source.offset() >= firstOffset && time >= from && time < to) {
                receiver.accept(new InputItem.Refuse(source.toString(), refusal));
            }
        }
    }

    /** Returns the time of the partition's first slab. */
    OptionalLong firstTime() {
        return firstTime;
    }

    /** Drops the partition's detectors. As in the service, a key in another partition has a detector of its own. */
    void finish() {
        streams.keySet().forEach(stream -> receiver.accept(new InputItem.Leave(stream)));
    }

    private void forget(String stream) {
        streams.remove(stream);
        receiver.accept(new InputItem.Forget(stream));
    }

    private void slab(Arrival.Accepted slab, VerdictRecord.Source source) {
        InputItem.Judge step = new InputItem.Judge(
                slab.stream(),
                slab.slab(),
                OptionalLong.of(slab.receivedAt()),
                Optional.of(source),
                source.toString(),
                true);
        long time = slab.slab().time().orElse(slab.receivedAt());
        Place place = streams.computeIfAbsent(slab.stream(), stream -> new Place());
        place.newestTime = OptionalLong.of(time);
        place.newestOffset = source.offset();
        firstTime = OptionalLong.of(firstTime.orElse(time));
        if (time >= to) {
            beyond(place, step.hidden());
        } else if (time >= from && source.offset() >= firstOffset) {
            place.entered = true;
            release(place, step);
        } else if (place.entered || leadIn.isEmpty()) {
            release(place, step.hidden());
        } else {
            place.waiting.add(step.hidden());
            while (place.waiting.size() > leadIn.get()) {
                place.waiting.remove();
            }
        }
    }

    private void beyond(Place place, InputItem step) {
        if (!place.ended) {
            place.waiting.add(step);
            place.ended = place.waiting.size() >= RUN_TO_END + (place.entered ? 0 : leadIn.orElse(0));
        }
        if (place.ended) {
            place.waiting.clear();
        }
    }

    private void release(Place place, InputItem.Judge step) {
        if (place.ended && step.shown()) {
            place.ended = false;
            notes.add(
                    "order",
                    "stream \"" + step.stream() + "\" goes back into the range at " + step.place()
                            + " after slabs beyond --to were passed over, so from there its verdicts may differ from the service's");
        }
        place.waiting.forEach(receiver);
        place.waiting.clear();
        receiver.accept(step);
    }
}

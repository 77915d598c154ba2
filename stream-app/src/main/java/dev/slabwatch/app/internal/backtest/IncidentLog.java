package dev.slabwatch.app.internal.backtest;

import dev.slabwatch.model.Incidents;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Judgement;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Follows a run's incidents, and hands over the last state of each that has an alert in the range. */
final class IncidentLog {
    /** Takes an incident after each change. {@code last} says that there will be no other. */
    interface Receiver {
        void accept(String stream, Incident incident, boolean last) throws IOException;
    }

    private record Open(Incident incident, boolean shown) {}

    private final Map<String, Open> streams = new TreeMap<>();
    private final Receiver receiver;

    IncidentLog(Receiver receiver) {
        this.receiver = receiver;
    }

    /** Takes a stream's next slab, which is not {@code shown} if it only warms the detector. */
    void add(String stream, Judgement slab, boolean shown) throws IOException {
        for (Incident next :
                Incidents.after(Optional.ofNullable(streams.get(stream)).map(Open::incident), slab)) {
            Open before = streams.remove(stream);
            Open now = new Open(
                    next,
                    (before != null && before.shown())
                            || (shown && next.last().seq() == slab.verdict().seq()));
            if (next.isOpen()) {
                streams.put(stream, now);
            }
            hand(stream, now, !next.isOpen());
        }
    }

    /** Takes note that a stream has no more slabs. Its incident ends only if its state was {@code deleted}. */
    void leave(String stream, boolean deleted) throws IOException {
        Open open = streams.remove(stream);
        if (open != null) {
            hand(
                    stream,
                    deleted ? new Open(Incidents.ended(open.incident(), Incident.Ending.SILENT), open.shown()) : open,
                    true);
        }
    }

    /** Hands over the incidents that are still open. */
    void finish() throws IOException {
        for (String stream : List.copyOf(streams.keySet())) {
            leave(stream, false);
        }
    }

    private void hand(String stream, Open open, boolean last) throws IOException {
        if (open.shown()) {
            receiver.accept(stream, open.incident(), last);
        }
    }
}

package dev.slabwatch.app.internal.board;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.orders.QuietSpell;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Verdict;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A stream as it is listed: where it has got to, the incident that is open in it, and the quiet windows that hold or are to come. */
public record StreamEntry(StreamStatus last, Optional<Incident> open, List<QuietSpell> quiet) {
    /** Puts first what is wrong now: open incidents, the newest first, and then the streams that have fallen silent. */
    public static Comparator<StreamEntry> wrongFirst(long now) {
        return Comparator.comparing((StreamEntry entry) ->
                        entry.open.map(incident -> incident.first().time()).orElse(Long.MIN_VALUE))
                .thenComparing(entry -> entry.last.isSilent(now))
                .reversed()
                .thenComparing(entry -> entry.last.stream());
    }

    /** A stream with an open incident counts as alerting, even if its last slab fell in a lull. */
    public Verdict.Status status() {
        return open.isPresent() ? Verdict.Status.ALERT : last.status();
    }

    /** Returns the word that people are shown: the status, or "silent" for a stream that has fallen silent with no incident open. */
    public String label(long now) {
        return open.isEmpty() && last.isSilent(now) ? "silent" : status().label();
    }

    /** Returns the entry as the API and {@code streams --json} give it. */
    public ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("stream", last.stream())
                .put("status", status().label())
                .put("lastSeq", last.lastSeq())
                .put("lastTime", Instant.ofEpochMilli(last.lastTime()).toString())
                .put("lastHeard", Instant.ofEpochMilli(last.heard()).toString());
        IntStream.of(last.shape().lengths()).forEach(json.putArray("shape")::add);
        open.ifPresent(incident -> json.put("openIncident", incident.id()));
        quiet.stream().map(QuietSpell::toJson).forEach(json.putArray("quiet")::add);
        return json;
    }
}

package dev.slabwatch.app.internal.service.metrics;

import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.data.Finding;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The places that one stream's alerts have blamed. They become label values, so only a few have a label of their own,
 * and one gives up its label only after a day without blame. Not thread-safe.
 */
final class Blame {
    private static final int MOST_PLACES = 20;
    private static final int LONGEST_NAME = 100;
    private static final long KEPT_MILLIS = Duration.ofDays(1).toMillis();
    private static final Place OTHER = new Place("other", "");

    /** The kind of a reason, such as {@code row}, and which one it is; that is empty if the kind says all. */
    record Place(String kind, String name) {}

    private record Charge(double score, long time) {}

    private final Map<Place, Charge> charges = new HashMap<>();
    private final long windowMillis;

    Blame(long windowMillis) {
        this.windowMillis = windowMillis;
    }

    void add(Finding alert, long now) {
        charges.values().removeIf(charge -> now - charge.time() > KEPT_MILLIS);
        Map<Place, Double> blamed = new LinkedHashMap<>();
        for (Finding.Reason reason : alert.reasons()) {
            String name = reason.name()
                    .orElse(
                            reason.index().isPresent()
                                    ? Integer.toString(reason.index().getAsInt())
                                    : reason.cell().isEmpty()
                                            ? ""
                                            : reason.cell().toString());
            // A broken limit has no score of its own.
            blamed.merge(
                    new Place(reason.kind().label(), Terminal.clip(name, LONGEST_NAME)),
                    reason.kind() == Finding.Kind.LIMIT ? alert.threshold() : reason.score(),
                    Math::max);
        }
        blamed.forEach((place, score) -> charges.put(
                charges.containsKey(place) || charges.size() < MOST_PLACES ? place : OTHER, new Charge(score, now)));
    }

    /** Returns each place that was blamed within the window, with its score at the last time. */
    Map<Place, Double> recent(long now) {
        return charges.entrySet().stream()
                .filter(entry -> now - entry.getValue().time() <= windowMillis)
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().score()));
    }
}

package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Clue;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Symptom;
import dev.slabwatch.model.internal.stream.Axes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Adds up the cells that are off in an alert by place, and gives a {@link Clue} for each place that stands out. */
public final class Clues {
    /** The clues of a slab that does not alert, or has no places. */
    public static final Clues NONE = new Clues(List.of());

    private static final Comparator<OffCell> MOST_TELLING = Comparator.comparing(
                    (OffCell cell) -> cell.role() != OffCell.Role.NOTABLE)
            .thenComparingDouble(OffCell::weight);

    private record Found(Clue clue, Place place) {}

    private final List<Found> found;

    private Clues(List<Found> found) {
        this.found = found;
    }

    /** The cells that are off in one place. */
    private static final class Place {
        final List<OffCell> cells = new ArrayList<>();
        double weight;
        boolean atFault;

        OffCell telling() {
            return Collections.max(cells, MOST_TELLING);
        }
    }

    static Clues of(List<OffCell> cells, Axes axes, VerdictIndex index, Legend legend) {
        int placeAxes = isGraph(axes) ? 2 : 1;
        Map<String, Place> places = new LinkedHashMap<>();
        Function<OffCell, Stream<Place>> placesOf = cell -> IntStream.range(0, placeAxes)
                .mapToObj(axis -> index.hasNames()
                        ? index.name(axis, cell.slots()[axis])
                        : Integer.toString(index.position(axis, cell.slots()[axis])))
                .distinct()
                .map(name -> places.computeIfAbsent(name, unknown -> new Place()));
        for (OffCell cell : cells) {
            placesOf.apply(cell).forEach(place -> {
                place.cells.add(cell);
                place.weight += cell.weight();
            });
        }
        // An edge at fault is laid to whichever of its two nodes has more against it.
        cells.stream()
                .filter(cell -> cell.role() == OffCell.Role.CULPRIT)
                .forEach(cell -> placesOf.apply(cell)
                        .max(Comparator.comparingDouble(place -> place.weight))
                        .ifPresent(place -> place.atFault = true));
        return new Clues(places.entrySet().stream()
                .filter(place -> place.getValue().telling().role() != OffCell.Role.NOTABLE)
                .sorted(Comparator.comparing((Map.Entry<String, Place> place) -> !place.getValue().atFault)
                        .thenComparingDouble(place -> -place.getValue().weight))
                .limit(DecideTuning.MOST_CLUES)
                .map(place -> new Found(clue(place.getKey(), place.getValue(), index, legend), place.getValue()))
                .toList());
    }

    /** Returns the clues, once it is known what is learned of the slab. */
    public List<Clue> after(Verbs verbs, boolean adapted) {
        if (found.isEmpty()) {
            return List.of();
        }
        return found.stream()
                .map(own -> {
                    Clue clue = own.clue();
                    int k = own.place().telling().k();
                    boolean accepted = adapted
                            && clue.symptom().form() != Symptom.Form.LIMIT
                            && ((k >= 0 && verbs.held().get(k))
                                    ? verbs.accepted().get(k)
                                    : clue.atFault());
                    return new Clue(clue.place(), clue.symptom(), clue.weight(), clue.atFault(), accepted);
                })
                .toList();
    }

    /** Returns the numbers on the grid of the cells that may be, or come to be, a suspect's. The likeliest comes first. */
    int[] suspected() {
        return found.isEmpty()
                ? new int[0]
                : found.stream()
                        .flatMap(own -> own.place().cells.stream()
                                .sorted(MOST_TELLING.reversed())
                                .limit(DecideTuning.MOST_REASONS))
                        .mapToInt(OffCell::k)
                        .filter(k -> k >= 0)
                        .distinct()
                        .toArray();
    }

    private static Clue clue(String name, Place place, VerdictIndex index, Legend legend) {
        OffCell cell = place.telling();
        int[] slots = cell.slots();
        Symptom symptom = new Symptom(
                index.names(slots),
                index.index(slots),
                cell.value(),
                cell.expected(),
                index.unit(legend, slots[slots.length - 1]),
                cell.form());
        return new Clue(name, symptom, place.weight, place.atFault, false);
    }

    /** Says whether at least half of the names on the shorter of the first two axes are also on the other. */
    private static boolean isGraph(Axes axes) {
        Shape shape = axes.shape();
        if (!axes.hasOwnNames() || shape.axes() < 2) {
            return false;
        }
        Set<String> first = IntStream.range(0, shape.length(0))
                .mapToObj(slot -> axes.name(0, slot))
                .collect(Collectors.toSet());
        long shared = IntStream.range(0, shape.length(1))
                .filter(slot -> first.contains(axes.name(1, slot)))
                .count();
        return 2 * shared >= Math.min(shape.length(0), shape.length(1));
    }
}

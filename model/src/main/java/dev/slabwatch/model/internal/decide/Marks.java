package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Symptom;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.score.Assessment;
import dev.slabwatch.model.internal.score.Evidence;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The signatures of a stream's latest incidents, and of those that the user has marked as expected or as real. */
public final class Marks {
    /** Oldest first. */
    private final List<Signature> signatures;

    /** The number of slabs in a row that have offended, whether or not a mark has excused them. */
    private long offending;

    /** The numbers on the grid of the cells that marks name, which are looked up once for each layout. */
    private final Map<String, Integer> marked = new HashMap<>();

    private @Nullable GridLayout layout;

    /** What is saved of the marks. */
    public record State(List<Signature> signatures, long offending) {}

    public Marks(State state) {
        signatures = new ArrayList<>(state.signatures());
        offending = state.offending();
    }

    public State state() {
        return new State(List.copyOf(signatures), offending);
    }

    /**
     * Marks an incident in place of any earlier mark of it, and returns false if it is not remembered.
     *
     * @param open whether it is still going on, so that its like may last any time
     */
    public boolean mark(long incident, Signature.Mark mark, boolean open) {
        Optional<Signature> found = find(incident);
        found.ifPresent(known -> {
            signatures.remove(known);
            add(new Signature(incident, open ? Long.MAX_VALUE : known.length(), mark, known.signs()));
            layout = null;
        });
        return found.isPresent();
    }

    public long bytes() {
        return signatures.stream()
                .mapToLong(signature -> 100 + 130L * signature.signs().size())
                .sum();
    }

    boolean has(Signature.Mark mark) {
        for (Signature signature : signatures) {
            if (signature.mark() == mark) {
                return true;
            }
        }
        return false;
    }

    boolean isExpected(long incident) {
        return find(incident)
                .filter(known -> known.mark() == Signature.Mark.EXPECTED)
                .isPresent();
    }

    /** Takes note of whether the next slab offends before any mark excuses it. */
    void count(boolean offends) {
        offending = offends ? offending + 1 : 0;
    }

    /** Adds an alert to its incident's signature. One that is marked stays as it was. */
    void remember(long incident, Assessment slab, Finding finding, List<OffCell> cells, Axes axes) {
        Optional<Signature> known = find(incident);
        if (known.isPresent() && known.get().mark() != Signature.Mark.NONE) {
            return;
        }
        known.ifPresent(signatures::remove);
        Signature signature = new Signature(
                incident,
                slab.prediction().observation().seq() - incident + 1,
                Signature.Mark.NONE,
                known.map(Signature::signs).orElseGet(TreeMap::new));
        add(signature);
        cells.stream()
                .filter(cell -> cell.k() >= 0 && cell.form() != Symptom.Form.LIMIT)
                .sorted(Comparator.comparingDouble(cell -> -cell.weight()))
                .limit(DecideTuning.MOST_SIGNS)
                .forEach(cell -> {
                    Way way = Way.of(cell);
                    double size = Math.abs(cell.value() - cell.expected());
                    double recursFrom =
                            way.isOfLevel() ? size / 2 : Math.abs(slab.scores().run(cell.k()));
                    signature.add(
                            Signature.sign(way, axes.identity(cell.slots())),
                            new Signature.Extent(size, cell.role() == OffCell.Role.NOTABLE ? Double.NaN : recursFrom));
                });
        if (!slab.prediction().kind().hasSeparatePlaces()) {
            Signature.tiles(finding, slab.prediction().layout().grid().shape())
                    .forEach((sign, count) -> signature.add(sign, new Signature.Extent((double) count, Double.NaN)));
        }
        if (cells.isEmpty() || slab.prediction().rareEdges().isPresent()) {
            finding.reasons().stream()
                    .filter(reason -> reason.kind() != Finding.Kind.LIMIT)
                    .forEach(reason -> signature.add(
                            Signature.sign(reason), new Signature.Extent(size(reason), size(reason) / 2)));
        }
    }

    /** Returns what excuses the changes that are like an expected incident's. */
    SlabRules.Excuse excuse(GridLayout now, Axes axes) {
        Map<Integer, String> places = new HashMap<>();
        cells(now, axes).forEach((place, k) -> places.put(k, place));
        return (k, way, size) -> {
            String place = places.get(k);
            return place != null && isExpected(Signature.sign(way, place), size);
        };
    }

    /**
     * Returns the test of a finding's reasons that are an expected incident's. The row or pixel that a frame's reasons name is
     * chance within the object, so a frame goes by where its outliers are.
     */
    Predicate<Finding.Reason> excused(Finding finding, Prediction prediction) {
        Map<String, Long> tiles = prediction.kind().hasSeparatePlaces()
                ? Map.of()
                : Signature.tiles(finding, prediction.layout().grid().shape());
        if (tiles.isEmpty()) {
            return reason -> isExpected(Signature.sign(reason), size(reason));
        }
        long all = tiles.values().stream().mapToLong(count -> count).sum();
        long stray = tiles.entrySet().stream()
                .filter(tile -> !isExpected(tile.getKey(), (double) tile.getValue()))
                .mapToLong(Map.Entry::getValue)
                .sum();
        return reason -> reason.kind() != Finding.Kind.LIMIT
                && (double) stray <= DecideTuning.STRAY_OUTLIER_SHARE * (double) all;
    }

    /** Says whether a reason is that of a real incident again. */
    boolean isReal(Finding.Reason reason) {
        return with(Signature.Mark.REAL)
                .map(signature -> signature.signs().get(Signature.sign(reason)))
                .anyMatch(extent -> extent != null && size(reason) >= extent.recursFrom());
    }

    /** Returns a fault for each cell that does again what it did in a real incident, however used to that it is. */
    List<Fault> recurring(Assessment slab, Axes axes) {
        if (!has(Signature.Mark.REAL) || !slab.scores().evidence().hasLongMemory()) {
            return List.of();
        }
        Map<String, Integer> cells = cells(slab.prediction().layout(), axes);
        Map<Integer, Fault> faults = new TreeMap<>();
        with(Signature.Mark.REAL)
                .forEach(signature -> signature.signs().forEach((sign, extent) -> {
                    Integer k = cells.get(Signature.place(sign));
                    Residuals residuals = slab.prediction().residuals();
                    if (k != null
                            && !residuals.unseen().get(k)
                            && !residuals.ignored().get(k)) {
                        recurrence(slab, k, Signature.way(sign), extent.recursFrom())
                                .ifPresent(fault -> faults.put(k, fault));
                    }
                }));
        return List.copyOf(faults.values());
    }

    private static Optional<Fault> recurrence(Assessment slab, int k, Way way, double least) {
        Evidence evidence = slab.scores().evidence();
        Residuals residuals = slab.prediction().residuals();
        float expected =
                (float) evidence.views().get(evidence.worstView(k)).predicted().applyAsDouble(k);
        float side = way == Way.UP || way == Way.STUCK ? 1 : -1;
        double size = side
                * (way.isOfLevel()
                        ? residuals.value(k) - evidence.expected(k)
                        : slab.scores().run(k));
        float error = way.isOfLevel() ? side * (residuals.deviations()[k] - expected) : (float) size;
        // Half of a mild fault may lie within the cell's noise.
        boolean clear = way.isOfLevel() ? error > Sigmas.OUTLIER * residuals.sigma()[k] : way != Way.CALM;
        if (!(size >= least && least > 0 && clear)) {
            return Optional.empty();
        }
        double strength = Math.nextUp(size / least);
        float band = (float) (error / strength);
        Fault.Check check = way.isOfLevel() ? Fault.Check.SPIKE : Fault.Check.valueOf(way.name());
        return Optional.of(new Fault(Fault.Scope.CELL, k, check, 1, side * band, band, 0, strength, expected));
    }

    private boolean isExpected(String sign, double size) {
        return with(Signature.Mark.EXPECTED).anyMatch(signature -> signature.covers(sign, size, offending));
    }

    private Map<String, Integer> cells(GridLayout now, Axes axes) {
        if (!now.equals(layout)) {
            layout = now;
            Set<String> places = signatures.stream()
                    .filter(signature -> signature.mark() != Signature.Mark.NONE)
                    .flatMap(signature -> signature.signs().keySet().stream())
                    .map(Signature::place)
                    .collect(Collectors.toSet());
            marked.clear();
            for (int k = 0; k < now.grid().size(); k++) {
                String place = axes.identity(now.index(k));
                if (places.contains(place)) {
                    marked.put(place, k);
                }
            }
        }
        return marked;
    }

    /** Adds a signature. Beyond the limit, the oldest of those with the same mark makes way. */
    private void add(Signature signature) {
        signatures.add(signature);
        if (with(signature.mark()).count() > DecideTuning.MOST_SIGNATURES) {
            signatures.remove(with(signature.mark()).findFirst().orElseThrow());
        }
    }

    private Stream<Signature> with(Signature.Mark mark) {
        return signatures.stream().filter(signature -> signature.mark() == mark);
    }

    private Optional<Signature> find(long incident) {
        return signatures.stream()
                .filter(signature -> signature.incident() == incident)
                .findFirst();
    }

    private static double size(Finding.Reason reason) {
        return Math.abs(reason.value() - reason.expected());
    }
}

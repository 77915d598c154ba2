package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.predict.Model;
import dev.slabwatch.model.internal.score.Scorer;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Remembers what was normal before the last few adaptations, and recognises a return to any of those states. */
final class Recovery {
    /** Newest first. */
    private List<EarlierNormal> earlier;

    /** A model that has gone back to an earlier normal, and the cells in which it has. */
    record Return(Model model, BitSet cells, boolean toFault) {}

    Recovery(List<EarlierNormal> earlier) {
        this.earlier = earlier;
    }

    void remember(EarlierNormal normal) {
        earlier = Stream.concat(Stream.of(normal), earlier.stream())
                .filter(state -> state.cells().length > 0)
                .limit(LearnTuning.EARLIER_NORMALS)
                .toList();
    }

    /** Returns the model under which a surprising slab is a return to an earlier normal, if there is one. */
    Optional<Return> find(Model model, Scorer scorer, Observation slab, List<Observation> window) {
        follow(CellMapping.IDENTITY, new BitSet(), slab.seq());
        if (earlier.isEmpty()) {
            return Optional.empty();
        }
        float[] deviations = model.cells().deviations(slab, window);
        for (boolean loosely : new boolean[] {false, true}) {
            for (EarlierNormal normal : earlier) {
                for (BitSet cells : candidates(normal, normal.returning(model.cells(), deviations))) {
                    Model restored = model.with(normal.restored(model.cells(), cells, slab.seq(), loosely));
                    if ((!loosely || normal.hasGoneQuiet(model.cells(), cells, window))
                            && scorer.isBetter(restored.predict(slab, window), model.predict(slab, window))) {
                        return Optional.of(new Return(restored, cells, normal.fault()));
                    }
                }
            }
        }
        return Optional.empty();
    }

    /** Follows a refit or a return: it moves to the new grid, and forgets what is too old and these cells. */
    void follow(CellMapping mapping, BitSet returned, long seq) {
        earlier = earlier.stream()
                .filter(normal -> !normal.hasExpired(seq))
                .map(normal -> mapping.isIdentity() && returned.isEmpty() ? normal : normal.mapped(mapping, returned))
                .filter(normal -> normal.cells().length > 0)
                .toList();
    }

    List<EarlierNormal> state() {
        return earlier;
    }

    long bytes() {
        return earlier.stream().mapToLong(EarlierNormal::bytes).sum();
    }

    /** If most of the cells seem to return, all are tried first, since noise may have hidden the others. */
    private static List<BitSet> candidates(EarlierNormal normal, BitSet returning) {
        return Stream.of(2 * returning.cardinality() > normal.cells().length ? normal.allCells() : returning, returning)
                .filter(cells -> !cells.isEmpty())
                .distinct()
                .toList();
    }
}

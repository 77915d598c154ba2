package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.Normals;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import dev.slabwatch.model.internal.predict.SlabValues;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Remembers what was normal before each accepted incident. A cell that goes back to that is ignored for three slabs,
 * and then has its earlier normal again. So a recovery is no event, and the same fault alerts if it comes back.
 */
final class EarlierNormals {
    /** Oldest first. */
    private List<EarlierNormal> earlier;

    EarlierNormals(List<EarlierNormal> earlier) {
        this.earlier = earlier;
    }

    boolean isEmpty() {
        return earlier.isEmpty();
    }

    void remember(EarlierNormal normal) {
        if (normal.normals().size() > 0 && Mechanism.EARLIER_NORMALS.isOn()) {
            earlier = Sampling.latest(
                    LearnTuning.EARLIER_NORMALS,
                    Stream.concat(earlier.stream(), Stream.of(normal)).toList());
        }
    }

    /**
     * Adds the cells that are back at an earlier normal to a set, given each cell's distance from its present level.
     */
    void markReturning(SlabValues values, IntToDoubleFunction errors, BitSet cells) {
        for (EarlierNormal normal : earlier) {
            int[] own = normal.normals().cells().array();
            for (int n = 0; n < own.length; n++) {
                if (normal.isBack(n, values, (float) errors.applyAsDouble(own[n]))) {
                    cells.set(own[n]);
                }
            }
        }
    }

    /**
     * Counts one slab in which these cells were ignored, and returns those whose return is now certain.
     *
     * @param together whether cells return only once most of those of an incident have, as the pixels of a scene do
     */
    Optional<Recovery> learn(SlabValues values, BitSet ignored, boolean together) {

        for (EarlierNormal normal : earlier) {
            int[] cells = normal.normals().cells().array();
            int[] returns = normal.returns().array();
            for (int n = 0; n < cells.length; n++) {
                returns[n] =
                        ignored.get(cells[n]) && normal.isBack(n, values, Float.POSITIVE_INFINITY) ? returns[n] + 1 : 0;
            }
            int[] back = Sampling.where(cells.length, n -> returns[n] >= MemoryTuning.LASTING_SLABS);
            if (back.length > (together ? cells.length / 2 : 0)) {
                float[] deviations = new float[back.length];
                for (int n = 0; n < back.length; n++) {
                    deviations[n] = normal.deviation(back[n], values);
                }
                Normals returned = normal.normals().only(back);
                forget(earlier.indexOf(normal), returned.cells().array());
                return Optional.of(new Recovery(returned, deviations));
            }
        }
        return Optional.empty();
    }

    /** Follows a refit after the slab with this seq: it moves to the new grid, and forgets what is too old. */
    void follow(CellMapping mapping, long seq) {
        if (!earlier.isEmpty()) {
            IntUnaryOperator destinations = mapping.destinations();
            keep(earlier.stream()
                    .filter(normal -> seq < normal.until())
                    .map(normal -> mapping.isIdentity() ? normal : normal.mapped(destinations)));
        }
    }

    List<EarlierNormal> state() {
        return earlier;
    }

    long bytes() {
        return earlier.stream().mapToLong(EarlierNormal::bytes).sum();
    }

    /** Forgets these cells in the normal that they have returned to, and in all that were accepted after it. */
    private void forget(int from, int[] returned) {
        BitSet gone = new BitSet();
        IntStream.of(returned).forEach(gone::set);
        keep(Stream.concat(
                earlier.stream().limit(from),
                earlier.stream().skip(from).map(normal -> normal.mapped(k -> gone.get(k) ? -1 : k))));
    }

    private void keep(Stream<EarlierNormal> normals) {
        earlier = normals.filter(normal -> normal.normals().size() > 0).toList();
    }
}

package dev.slabwatch.benchmarks.graphs;

import dev.slabwatch.model.data.Slab;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Seeded graphs with named nodes of very uneven degree. Regular edges are in every slab; the others are drawn anew. */
final class GraphStream {
    static final int EDGES = 50_000;

    private static final int NODES = 20_000;
    private static final int BLOCK = 20;
    private static final List<String> NAMES =
            IntStream.range(0, NODES).mapToObj(node -> "node-" + node).toList();
    private static final List<String> BLOCK_SOURCES = NAMES.subList(9000, 9000 + BLOCK);
    private static final List<String> BLOCK_TARGETS = NAMES.subList(12_000, 12_000 + BLOCK);

    private final int regular;
    private final SplittableRandom random = new SplittableRandom(1);

    /** A slab's edges as a sender would list them. */
    @SuppressWarnings("ArrayRecordComponent")
    record Edges(List<String> sources, List<String> targets, double[] counts) {
        Slab toSlab() {
            return Slab.named(List.of(sources, targets), counts);
        }
    }

    GraphStream(int regular) {
        this.regular = regular;
    }

    static boolean isInBlock(List<String> names) {
        return BLOCK_SOURCES.contains(names.get(0)) && BLOCK_TARGETS.contains(names.get(1));
    }

    /** Returns the next slab's edges. The block has a count of just 1 on each of its own. */
    Edges next(boolean withBlock) {
        Edges edges =
                new Edges(new ArrayList<>(), new ArrayList<>(), new double[EDGES + (withBlock ? BLOCK * BLOCK : 0)]);
        Arrays.fill(edges.counts(), 1);
        SplittableRandom same = new SplittableRandom(7);
        for (int n = 0; n < EDGES; n++) {
            edges.sources().add(node(n < regular ? same : random));
            edges.targets().add(node(n < regular ? same : random));
            // Sixteen chances of one in four: about 4, and nearly Poisson.
            edges.counts()[n] = n < regular ? Integer.bitCount(random.nextInt(1 << 16) & (random.nextInt() >>> 16)) : 1;
        }
        for (int n = 0; withBlock && n < BLOCK * BLOCK; n++) {
            edges.sources().add(BLOCK_SOURCES.get(n / BLOCK));
            edges.targets().add(BLOCK_TARGETS.get(n % BLOCK));
        }
        return edges;
    }

    private static String node(SplittableRandom from) {
        double uniform = from.nextDouble();
        return NAMES.get((int) (NODES * uniform * uniform));
    }
}

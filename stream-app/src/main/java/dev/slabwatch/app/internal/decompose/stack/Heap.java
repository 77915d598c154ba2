package dev.slabwatch.app.internal.decompose.stack;

import dev.slabwatch.app.internal.failure.Failure;

/** The memory that a tensor may take. */
public record Heap(long bytes) {
    /** Choosing a rank and weighing cells each keep copies of the tensor. */
    private static final int COPIES_ADVISED = 10;

    public static Heap ofProcess() {
        return new Heap(Runtime.getRuntime().maxMemory());
    }

    /** Says whether this many values leave room for even the leanest fit. */
    boolean holds(double values) {
        return Float.BYTES * values <= 0.6 * bytes;
    }

    /** Returns the error for a tensor of this many values, which cannot be held or cannot be fitted. */
    public Failure tooSmallFor(long slabs, double values) {
        double size = Float.BYTES * values;
        double advised = Math.max(COPIES_ADVISED * size, 2.0 * bytes);
        return Failure.of("the tensor has " + slabs + " slabs of " + Math.round(values / slabs) + " cells and takes "
                + megabytes(size) + " MB, too much to fit in a heap of " + megabytes((double) bytes)
                + " MB. Give Java more, as in JAVA_OPTS=-Xmx" + (long) Math.ceil(advised / (1 << 30))
                + "g, or make it smaller with --since, --until, a longer --every or --frame-width."
                + " A fixed --rank needs less than auto");
    }

    private static long megabytes(double bytes) {
        return (long) Math.ceil(bytes / (1 << 20));
    }
}

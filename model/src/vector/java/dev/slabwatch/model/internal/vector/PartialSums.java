package dev.slabwatch.model.internal.vector;

/**
 * The order in which vector code adds up a row. Cell k goes to partial sum k mod 16, and the partial sums are added at the
 * end. A processor with vectors of fewer than 16 lanes makes several passes, each for one part of the partial sums.
 *
 * <p>The order must not depend on the processor. A difference in the last digit can change an alert, and with it all that
 * is learned later, so a stream that moved to another machine would no longer agree with its backtest.
 */
public final class PartialSums {
    /** The number of floats in the widest vectors in use, which have 512 bits. */
    public static final int COUNT = 16;

    private PartialSums() {}

    /** Returns the number of cells in the whole groups of {@link #COUNT}. */
    public static int whole(int length) {
        return length & -COUNT;
    }
}

package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.internal.algebra.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Bounded samples of a window and of a slab, for figures that would cost too much if taken from all of it. */
public final class Sampling {
    /** The size of a sample whose median need be only roughly right. It is odd, so that the median is one of its values. */
    public static final int SMALL = 47;

    /** The size of a sample whose median is good to a few per cent. */
    public static final int LARGE = 400;

    private static final double GOLDEN_RATIO_FRACTION = 0.6180339887;

    private Sampling() {}

    /**
     * Picks {@code most} cells, or all if there are no more. It steps by the golden ratio, which covers the rows and
     * columns of any shape evenly.
     */
    public static int[] cells(int cells, int most) {
        int[] picked = new int[Math.min(cells, most)];
        Arrays.setAll(picked, n -> cells <= most ? n : (int) ((n * GOLDEN_RATIO_FRACTION % 1) * cells));
        return picked;
    }

    /** Returns roughly the median of a figure over this many cells, from a small sample of them. */
    public static double median(int cells, IntToDoubleFunction figure) {
        return Quantiles.median(
                IntStream.of(cells(cells, SMALL)).mapToDouble(figure).toArray());
    }

    /**
     * Returns the latest slabs of a window, and up to {@code mostOlder} others spread evenly over the rest, oldest
     * first.
     */
    public static <T> List<T> slabs(List<T> window, int latest, int mostOlder) {
        int older = Math.max(0, window.size() - latest);
        int spread = Math.min(mostOlder, older);
        return IntStream.concat(
                        IntStream.range(0, spread).map(n -> (int) ((long) n * older / spread)),
                        IntStream.range(older, window.size()))
                .mapToObj(window::get)
                .toList();
    }

    /**
     * Returns a step through a slab's cells that visits roughly this many. It shares no factor with the length of any
     * axis, so the sample does not keep to one column or channel.
     */
    public static int step(int cells, int wanted) {
        int step = Math.max(1, cells / wanted);
        while (greatestCommonDivisor(step, cells) > 1) {
            step++;
        }
        return step;
    }

    private static int greatestCommonDivisor(int a, int b) {
        return b == 0 ? a : greatestCommonDivisor(b, a % b);
    }

    /** Returns a view of the last {@code count} slabs, or of all if there are fewer. */
    public static <T> List<T> latest(int count, List<T> slabs) {
        return slabs.subList(Math.max(0, slabs.size() - count), slabs.size());
    }

    /**
     * Returns the cells that pass a test. This is a plain loop because a Java stream is several times slower on a
     * frame.
     */
    public static int[] where(int cells, IntPredicate test) {
        int[] found = new int[Math.min(cells, Integer.SIZE)];
        int count = 0;
        for (int k = 0; k < cells; k++) {
            if (test.test(k)) {
                found = count < found.length ? found : Arrays.copyOf(found, 2 * count);
                found[count++] = k;
            }
        }
        return Arrays.copyOf(found, count);
    }
}

package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Shape;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What one incident looked like, by which its like can be known again.
 *
 * @param length the slabs from its first alert to its last
 * @param signs by the way and the place in which the incident was off, how far it was
 */
public record Signature(long incident, long length, Mark mark, Map<String, Extent> signs) {
    /** What the user has said of an incident. The names are part of the stored format. */
    public enum Mark {
        NONE,
        EXPECTED,
        REAL
    }

    /**
     * How far a place was off, in the user's units.
     *
     * @param recursFrom the size, or the length of run, from which it counts as the same fault again; NaN if the place was not at fault
     */
    public record Extent(double size, double recursFrom) {}

    static String sign(Way way, String place) {
        return way + " " + place;
    }

    static Way way(String sign) {
        return Way.valueOf(sign.substring(0, sign.indexOf(' ')));
    }

    static String place(String sign) {
        return sign.substring(sign.indexOf(' ') + 1);
    }

    /** Returns the sign of a reason, which stands in where cells have no memory of their own. */
    static String sign(Finding.Reason reason) {
        String where = reason.name().orElseGet(() -> reason.index().orElse(-1) + " " + reason.cell());
        return sign(
                Way.valueOf(reason.direction().name()),
                "\0" + reason.kind() + " " + reason.how().map(Enum::name).orElse("") + " " + where);
    }

    /** Returns the number of a frame's outliers in each of its tiles, by the tile's sign. */
    static Map<String, Long> tiles(Finding finding, Shape frame) {
        int tiles = DecideTuning.FRAME_TILES;
        long[] counts = new long[tiles * tiles];
        finding.outlierRuns().cells().forEach(cell -> {
            long row = cell / frame.stride(0) * tiles / frame.length(0);
            long column = cell % frame.stride(0) * tiles / frame.stride(0);
            counts[(int) (row * tiles + column)]++;
        });
        return IntStream.range(0, counts.length)
                .filter(tile -> counts[tile] > 0)
                .boxed()
                .collect(Collectors.toMap(
                        tile -> sign(Way.UP, "\0tile " + tile), tile -> counts[tile], Long::sum, TreeMap::new));
    }

    /** Takes note that a place is off. The greatest size counts, and the run that first alerted. */
    void add(String sign, Extent extent) {
        if (signs.size() < DecideTuning.MOST_SIGNS || signs.containsKey(sign)) {
            signs.merge(
                    sign,
                    extent,
                    (known, next) -> new Extent(
                            Math.max(known.size(), next.size()),
                            Double.isNaN(known.recursFrom())
                                            || (way(sign).isOfLevel() && next.recursFrom() > known.recursFrom())
                                    ? next.recursFrom()
                                    : known.recursFrom()));
        }
    }

    /** Says whether a place may be off by this much, for this many slabs in a row, and still be like this incident. */
    boolean covers(String sign, double size, long slabs) {
        Extent extent = signs.get(sign);
        return extent != null && size <= DecideTuning.ALIKE_SIZE * extent.size() && slabs / 2 <= length;
    }
}

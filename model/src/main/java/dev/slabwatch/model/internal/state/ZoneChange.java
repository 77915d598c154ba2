package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.data.Checkpoint;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Map;
import java.util.TreeMap;

/**
 * Follows a change of {@code time-zone}. The bins of days, weeks and routines, and beats, are tied to the local clocks, so they are
 * turned by the difference between the two zones. Each pattern then comes at the same instants as before, and nothing
 * is lost.
 */
final class ZoneChange {
    /** The position of the anchor in a part that {@link CellMemoryParts#writeBins} wrote. */
    private static final int ANCHOR = 1;

    private ZoneChange() {}

    /** Notes how far the local clocks were ahead of UTC at the time of the newest slab. */
    static void write(PartWriter out, ZoneId zone, long newest) {
        out.longs("zone", newest, offset(zone, newest));
    }

    /** Returns the parts as they would be on the clocks of this zone. */
    static Map<String, Checkpoint.Part> apply(Map<String, Checkpoint.Part> parts, ZoneId zone) {
        PartReader in = new PartReader(parts);
        long[] then = in.longs("zone", 2);
        long turn = offset(zone, then[0]) - then[1];
        if (turn == 0) {
            return parts;
        }
        Map<String, Checkpoint.Part> turned = new TreeMap<>(parts);
        for (String name : parts.keySet()) {
            if (name.endsWith(".bins") && !name.startsWith(CycleParts.OWN)) {
                long[] bins = in.longs(name, 4);
                bins[ANCHOR] += turn;
                turned.put(name, new Checkpoint.Longs(bins));
            }
        }
        BeatParts.turn(in, turn, turned);
        return turned;
    }

    private static long offset(ZoneId zone, long time) {
        return 1000L * zone.getRules().getOffset(Instant.ofEpochMilli(time)).getTotalSeconds();
    }
}

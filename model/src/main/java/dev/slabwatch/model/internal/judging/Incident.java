package dev.slabwatch.model.internal.judging;

import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import java.util.OptionalLong;

/** Follows a run of offending slabs: when it starts to alert, and under which id. */
final class Incident {
    private long offending;
    private long firstAlert;

    /** Takes the next slab, and returns the incident's id if the slab alerts. */
    OptionalLong next(long seq, boolean offends, int consecutive) {
        offending = offends ? offending + 1 : 0;
        if (offending < consecutive) {
            firstAlert = -1;
            return OptionalLong.empty();
        }
        firstAlert = offending == 1 || firstAlert < 0 ? seq : firstAlert;
        return OptionalLong.of(firstAlert);
    }

    void save(StateWriter state) {
        state.longs("incident", offending, firstAlert);
    }

    void load(StateReader state) {
        long[] saved = state.longs("incident", 2);
        offending = saved[0];
        firstAlert = saved[1];
    }
}

package dev.slabwatch.app.internal.backtest.labels;

/**
 * Counts one stream's false incidents, as an on-call engineer would count needless pages. Alerts that have at most
 * {@link #NEAR} slabs between them are one incident. It is false if none of its alerts is within that many slabs of a
 * labelled one.
 */
public final class FalseIncidents {
    /** In slabs. Labels are seldom exact, and one fault often alerts with short lulls. */
    public static final int NEAR = 10;

    private static final long LONG_AGO = Long.MIN_VALUE / 2;

    private long slab;
    private long lastAlert = LONG_AGO;
    private long lastLabel = LONG_AGO;
    private long ended;

    /** Whether there has been an incident, and the latest one has not come near a label so far. */
    private boolean unexplained;

    /** Takes the next slab. */
    public void add(boolean alert, boolean labelled) {
        if (labelled) {
            lastLabel = slab;
            unexplained &= slab - lastAlert > NEAR;
        }
        if (alert) {
            if (slab - lastAlert > NEAR + 1) {
                ended = count();
                unexplained = true;
            }
            lastAlert = slab;
            unexplained &= slab - lastLabel > NEAR;
        }
        slab++;
    }

    public long count() {
        return ended + (unexplained ? 1 : 0);
    }
}

package dev.slabwatch.app.internal.backtest.labels;

/** Numbers a stream's lives from 1. After a tombstone its seqs start again, so a seq alone names no slab. */
public final class Lives {
    private long lastSeq = -1;
    private int life = 1;

    /** Returns the life that the next verdict would be in, if it had this seq. */
    public int of(long seq) {
        return seq <= lastSeq ? life + 1 : life;
    }

    /** Takes in the next verdict's seq, and returns its life. */
    public int add(long seq) {
        life = of(seq);
        lastSeq = seq;
        return life;
    }
}

package dev.slabwatch.app.internal.backtest.labels;

/** Numbers a stream's lives from 1. After a tombstone its seqs start again, so a seq alone names no slab. */
public final class Lives {
    private long lastSeq = -1;
    private int life = 1;

    /** Returns the life of the last verdict. */
    public int current() {
        return life;
    }

    /** Takes in the next verdict's seq, and returns its life. */
    public int add(long seq) {
        life += seq <= lastSeq ? 1 : 0;
        lastSeq = seq;
        return life;
    }
}

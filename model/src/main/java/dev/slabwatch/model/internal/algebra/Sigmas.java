package dev.slabwatch.model.internal.algebra;

/** The sizes of error that the detector tells apart, in standard deviations. Every step uses the same ones. */
public final class Sigmas {
    /** A smaller error says nothing. Gaussian noise passes this in one value of twenty. */
    public static final float SLIGHT = 2;

    /** From here on a cell is worth a mention. It is about what noise reaches in a block of slabs. */
    public static final float NOTABLE = 2.5f;

    /** From here on a cell is evidence against its place. Noise passes it in one value of 400. */
    public static final float TELLING = 3;

    /** Errors are winsorised here before they are learned. That limits an outlier, and hardly biases Gaussian noise. */
    public static final float CLIP = 3;

    /** Beyond this a cell is not trusted to predict the others. Noise passes it in one value of 2,000. */
    public static final float SUSPECT = 3.5f;

    /** Beyond this a value is an outlier on its own. Real noise has heavier tails than a normal, and still seldom gets here. */
    public static final float OUTLIER = 4;

    /** From here on an error is gross. Gaussian noise passes it about once in two million values. */
    public static final float GROSS = 5;

    /** A wild value counts as this much, so that it drags neither a regression's first round nor a running mean far. */
    public static final float WILD = 8;

    /** No noise comes near this, so it needs no support from other cells, and anything larger says no more. */
    public static final float ABSURD = 20;

    private Sigmas() {}
}

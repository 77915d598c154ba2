package dev.slabwatch.app.internal.decompose.stack;

/** What is done to each value before a batch fit. Zero stays zero, and a missing cell stays missing. */
public enum Transform {
    NONE,
    /** √x, mirrored for negative values. */
    SQRT,
    /** ln(1 + x), mirrored for negative values. */
    LOG,
    /** log₂(x) + 1 on non-zero counts, as the IRALS paper treats the Enron e-mails. */
    LOG2;

    private static final double LN_2 = Math.log(2);

    /** Below 1, log₂(x) + 1 would pass through zero, and could not be undone. */
    boolean refuses(double value) {
        return this == LOG2 && value != 0 && value < 1;
    }

    public double apply(double value) {
        return switch (this) {
            case NONE -> value;
            case SQRT -> Math.copySign(Math.sqrt(Math.abs(value)), value);
            case LOG -> Math.copySign(Math.log1p(Math.abs(value)), value);
            case LOG2 -> value == 0 ? 0 : Math.log(value) / LN_2 + 1;
        };
    }

    /** Returns a fitted value in the user's units. For {@link #LOG2}, one below 1 stays as it is. */
    public double undo(double fitted) {
        return switch (this) {
            case NONE -> fitted;
            case SQRT -> fitted * Math.abs(fitted);
            case LOG -> Math.copySign(Math.expm1(Math.abs(fitted)), fitted);
            case LOG2 -> fitted < 1 ? fitted : Math.pow(2, fitted - 1);
        };
    }
}

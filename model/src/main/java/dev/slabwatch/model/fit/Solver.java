package dev.slabwatch.model.fit;

/**
 * Fits a low-rank model to a tensor. A solver holds no state, and the same call gives the same fit.
 *
 * <p>Data that a method cannot take gives an {@link IllegalArgumentException} that names one that can. A numerical
 * failure gives an {@link ArithmeticException}.
 */
public interface Solver {
    /** Fits from a cold start. */
    Fit fit(Tensor data, int rank, Effort effort);

    /**
     * Fits from the basis of an earlier model. Its slabs need not be these, so a window may slide; its rank and axis
     * lengths may differ too. A model of another form or order is ignored.
     */
    Fit refit(Tensor data, int rank, LowRank previous, Effort effort);
}

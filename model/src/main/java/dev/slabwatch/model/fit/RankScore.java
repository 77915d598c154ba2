package dev.slabwatch.model.fit;

/** How ARE weights a residual by its rank. A noise distribution's own score is the best one for that noise. */
public enum RankScore {
    /** In step with the rank: a fair choice when the noise is unknown. */
    WILCOXON,
    /** Equal, but 0 for the largest residuals. */
    TRIMMED,
    GAUSSIAN,
    LAPLACE,
    CAUCHY
}

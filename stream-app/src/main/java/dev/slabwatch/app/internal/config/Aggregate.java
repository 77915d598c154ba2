package dev.slabwatch.app.internal.config;

/** How the values that fall in one cell during one interval become the cell's value. */
public enum Aggregate {
    SUM,
    COUNT,
    MEAN,
    MAX
}

package dev.slabwatch.app.internal.service.state;

/**
 * What one verdict took.
 *
 * @param restoringNanos the time to bring the stream's detector back from the store; 0 if there was no need
 * @param judgingNanos the time to judge, learn and store the slab, with any refit
 */
public record Work(long restoringNanos, long judgingNanos, boolean refitted) {}

/** The values that every step shares: a stream's observations, its axes, its window, and the layout of its grid. */
package dev.slabwatch.model.internal.stream;

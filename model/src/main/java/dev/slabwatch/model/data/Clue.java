package dev.slabwatch.model.data;

/**
 * What one alert says against one place. A place is a name or a position on the first axis. Where the first two axes
 * share their names, as in a graph, it is a node.
 *
 * @param symptom that of the place's most telling cell
 * @param weight grows with the number of the place's cells that are off, and with how far off they are
 * @param atFault whether the place is why the slab alerts, as against being only among its outliers
 * @param accepted whether the cell's state has become its new normal with this slab
 */
public record Clue(String place, Symptom symptom, double weight, boolean atFault, boolean accepted) {}

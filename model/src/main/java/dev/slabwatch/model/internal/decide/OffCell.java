package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Symptom;

/**
 * One cell of an alert that is off, whether or not it is on the grid.
 *
 * @param k its number on the grid, or −1 if it is off the grid
 * @param slots its position on each of the stream's axes
 * @param weight what it adds to the evidence against its place
 * @param role how much it has to do with the alert
 */
@SuppressWarnings("ArrayRecordComponent")
record OffCell(int k, int[] slots, double value, double expected, Symptom.Form form, double weight, Role role) {
    /** How much a cell has to do with an alert, least first. */
    enum Role {
        /** It is too near to be an outlier, and only adds to the evidence against its place. */
        NOTABLE,
        OUTLIER,
        /** It has a fault, breaks a limit, or is what a reason points to. */
        CULPRIT
    }
}

/**
 * Robust tensor models of streams. {@link dev.slabwatch.model.Detector} judges a stream slab by slab, and {@link
 * dev.slabwatch.model.Decomposition} fits a whole tensor at once.
 *
 * <p>The detector uses these words:
 *
 * <ul>
 *   <li>A slab is <em>surprising</em> if its score is above the threshold, and otherwise <em>ordinary</em>.
 *   <li>It <em>offends</em> if it is surprising in a way that the user's rules allow, or breaks a hard limit.
 *   <li>It <em>alerts</em> once {@code consecutive} slabs in a row have offended. A run of alerts is an
 *       <em>incident</em>.
 * </ul>
 */
package dev.slabwatch.model;

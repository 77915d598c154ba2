/**
 * Step 5: adds the slab to the window or to quarantine, and refits the model when it is due. Start at {@code Learner}.
 */
package dev.slabwatch.model.internal.learn;

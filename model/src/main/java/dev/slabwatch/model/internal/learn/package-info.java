/**
 * Step 5, which alone changes what a stream remembers: its long memory, its window and its model. Start at {@code
 * Learner}.
 */
package dev.slabwatch.model.internal.learn;

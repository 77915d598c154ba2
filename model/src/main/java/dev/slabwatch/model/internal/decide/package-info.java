/** Step 4: applies the threshold and the user's rules, and explains the result. Start at {@code Decider}. */
package dev.slabwatch.model.internal.decide;

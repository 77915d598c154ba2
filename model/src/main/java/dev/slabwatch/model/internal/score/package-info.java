/** Step 3: sums the z into statistics, and compares each with its own history. Start at {@code Scorer}. */
package dev.slabwatch.model.internal.score;

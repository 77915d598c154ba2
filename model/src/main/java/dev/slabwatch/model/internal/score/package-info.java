/** Step 3: measures the errors against what the stream has done before. Start at {@code Scorer}. */
package dev.slabwatch.model.internal.score;

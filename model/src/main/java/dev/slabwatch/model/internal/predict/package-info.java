/** Step 2: gives each cell an expected value and a standardised error, z. Start at {@code Model}. */
package dev.slabwatch.model.internal.predict;

/** Step 2: gives each cell its expected values and their errors. Start at {@code Model}. */
package dev.slabwatch.model.internal.predict;

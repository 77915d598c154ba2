/**
 * All code in the Vector API. Each method is the twin of a plain loop elsewhere, which is its definition. Four rules keep
 * it fast and repeatable on Java 17:
 *
 * <ul>
 *   <li>Rows are added up in the order of {@code PartialSums} and never by {@code reduceLanes}, whose order changes when the JIT compiles it. A
 *       restored detector must repeat an unbroken one bit for bit.
 *   <li>There is one species of each element type. With more, the JIT gives up on long methods and boxes their vectors.
 *   <li>Vectors are local variables and never arguments, or they would be boxed too. So tiles are written out in full.
 *   <li>Until it is compiled, this code is far slower than a plain loop. The start script has the JIT take this package
 *       early, by its name, and keeps it from being inlined.
 * </ul>
 */
package dev.slabwatch.model.internal.vector;

package dev.slabwatch.model.internal.algebra;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An array in a record of saved state. Unlike a bare array, it is compared and printed by its contents, so the record is too.
 *
 * <p>It is no copy. A {@code state()} method lends its arrays only until the next slab, and a checkpoint copies them before then.
 *
 * @param <A> the type of the array, such as {@code float[]} or {@code short[][]}
 */
public record SavedArray<A>(A array) {
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SavedArray<?> saved && Objects.deepEquals(array, saved.array);
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(new Object[] {array});
    }

    @Override
    public String toString() {
        String wrapped = Arrays.deepToString(new Object[] {array});
        return wrapped.substring(1, wrapped.length() - 1);
    }
}

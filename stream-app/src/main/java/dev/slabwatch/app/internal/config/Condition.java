package dev.slabwatch.app.internal.config;

import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A test of an event's fields or a row's columns, such as {@code status >= 500 and method != 'GET'}.
 *
 * <p>A comparison has a field on its left, and a number, a quoted text, {@code true}, {@code false} or {@code null} on its
 * right. A field that is absent equals only {@code null}, and is neither less nor greater than anything. A field by itself
 * holds if it is there and is not {@code false}.
 *
 * @param fields those that it reads
 * @param numbers those of them that it reads as numbers
 */
public record Condition(Predicate<Fields> test, Set<String> fields, Set<String> numbers) {
    public static final Condition ALWAYS = new Condition(any -> true, Set.of(), Set.of());

    /** What a condition looks at. */
    public interface Fields {
        /** Returns a field's value as text, or nothing if it has none. */
        Optional<String> text(String field);

        /** Returns a field's value, or NaN if that is no number. */
        double number(String field);
    }

    /** Reads a condition, or throws {@link SettingException} with what was expected where. */
    public static Condition parse(String text) {
        return new ConditionParser(text).whole();
    }

    public boolean holdsFor(Fields event) {
        return test.test(event);
    }
}

package dev.slabwatch.app.internal.config;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * A stream's name with fields in braces, such as {@code orders-{after.shop}}.
 *
 * @param texts the plain text before each field, and then that after the last
 */
public record StreamTemplate(List<String> texts, List<String> fields) {
    private static final Pattern FIELD = Pattern.compile("\\{\\s*([^{}\\s][^{}]*)}");

    /** Reads a template, or throws {@link IllegalArgumentException}. */
    static StreamTemplate parse(String text) {
        List<String> texts = List.of(FIELD.split(text, -1));
        if (text.isEmpty() || texts.stream().anyMatch(part -> part.contains("{") || part.contains("}"))) {
            throw new IllegalArgumentException();
        }
        return new StreamTemplate(
                texts,
                FIELD.matcher(text)
                        .results()
                        .map(field -> field.group(1).strip())
                        .toList());
    }

    /** Returns the template that always gives this name, even one with braces. */
    public static StreamTemplate constant(String name) {
        return new StreamTemplate(List.of(name), List.of());
    }

    /** Returns the template as it is written. */
    @Override
    public String toString() {
        return fill(field -> "{" + field + "}");
    }

    /** Returns the name, given the value of each field. */
    public String fill(UnaryOperator<String> values) {
        StringBuilder name = new StringBuilder(texts.get(0));
        for (int n = 0; n < fields.size(); n++) {
            name.append(values.apply(fields.get(n))).append(texts.get(n + 1));
        }
        return name.toString();
    }
}

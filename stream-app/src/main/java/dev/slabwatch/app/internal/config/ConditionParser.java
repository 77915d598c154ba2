package dev.slabwatch.app.internal.config;

import dev.slabwatch.model.settings.SettingException;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one {@link Condition}. From the tightest, the operators are the comparisons, {@code not}, {@code and} and {@code or}. */
final class ConditionParser {
    /** A field whose name is not one word stands in backticks. */
    static final String FIELD = "`[^`]+`|[\\p{L}_@$][\\p{L}\\w@$.-]*+";

    private static final Pattern NAME = Pattern.compile(FIELD);
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?(?![\\w.])");
    private static final Pattern TEXT = Pattern.compile("'[^']*'|\"[^\"]*\"|(true|false)\\b");
    private static final Pattern COMPARISON = Pattern.compile("[=!<>]=|[=<>]");

    /** The length bounds how deeply a condition can nest. */
    private static final int LONGEST = 2000;

    private final String text;
    private final Set<String> fields = new LinkedHashSet<>();
    private final Set<String> numbers = new LinkedHashSet<>();
    private int at;

    ConditionParser(String text) {
        this.text = text.strip();
    }

    /** Returns a field's name without its backticks. */
    static String unquoted(String field) {
        return field.replace("`", "");
    }

    Condition whole() {
        if (text.length() > LONGEST) {
            throw new SettingException("a condition may have at most " + LONGEST + " characters");
        }
        Predicate<Condition.Fields> test = either();
        if (at < text.length()) {
            throw expected("\"and\", \"or\" or the end");
        }
        return new Condition(test, fields, numbers);
    }

    private Predicate<Condition.Fields> either() {
        Predicate<Condition.Fields> test = both();
        while (skip("(?i)or\\b|\\|\\|")) {
            test = test.or(both());
        }
        return test;
    }

    private Predicate<Condition.Fields> both() {
        Predicate<Condition.Fields> test = single();
        while (skip("(?i)and\\b|&&")) {
            test = test.and(single());
        }
        return test;
    }

    private Predicate<Condition.Fields> single() {
        if (skip("(?i)not(?=[\\s(])|!")) {
            return single().negate();
        }
        if (skip("\\(")) {
            return closed(either(), "\\)");
        }
        String field = unquoted(take(NAME).orElseThrow(() -> expected("a field")));
        fields.add(field);
        if (skip("(?i)in\\s*[(\\[]")) {
            Predicate<Condition.Fields> test = comparison(field, "==");
            while (skip(",")) {
                test = test.or(comparison(field, "=="));
            }
            return closed(test, "[)\\]]");
        }
        return take(COMPARISON)
                .map(operator -> comparison(field, operator))
                .orElse(event -> event.text(field)
                        .filter(value -> !value.equalsIgnoreCase("false"))
                        .isPresent());
    }

    private Predicate<Condition.Fields> comparison(String field, String operator) {
        if (operator.equals("!=")) {
            return comparison(field, "==").negate();
        }
        IntPredicate accepts = order -> operator.contains(order < 0 ? "<" : order > 0 ? ">" : "=");
        if (operator.startsWith("=") && skip("null\\b")) {
            return event -> event.text(field).isEmpty();
        }
        Optional<Double> number = take(NUMBER).map(Double::valueOf);
        if (number.isPresent()) {
            numbers.add(field);
            return event -> {
                double difference = event.number(field) - number.get();
                return !Double.isNaN(difference) && accepts.test((int) Math.signum(difference));
            };
        }
        String written = take(TEXT).orElseThrow(() -> expected("a number, or a text in 'single quotes'"));
        boolean quoted = !Character.isLetter(written.charAt(0));
        String wanted = quoted ? written.substring(1, written.length() - 1) : written;
        return event -> event.text(field)
                .filter(value -> accepts.test(quoted ? value.compareTo(wanted) : value.compareToIgnoreCase(wanted)))
                .isPresent();
    }

    private Predicate<Condition.Fields> closed(Predicate<Condition.Fields> inner, String bracket) {
        if (!skip(bracket)) {
            throw expected("a closing bracket");
        }
        return inner;
    }

    private boolean skip(String pattern) {
        return take(Pattern.compile(pattern)).isPresent();
    }

    /** Returns what a pattern matches at the present place, and moves past it and any spaces. */
    private Optional<String> take(Pattern pattern) {
        Matcher next = pattern.matcher(text).region(at, text.length());
        if (!next.lookingAt()) {
            return Optional.empty();
        }
        at = text.length() - text.substring(next.end()).stripLeading().length();
        return Optional.of(next.group());
    }

    private SettingException expected(String what) {
        return new SettingException("the condition \"" + text + "\" needs " + what
                + (at < text.length() ? " at \"" + text.substring(at) + "\"" : " at its end"));
    }
}

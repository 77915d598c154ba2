package dev.slabwatch.app.internal.config;

import dev.slabwatch.model.settings.SettingException;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One figure that is made from the events of a cell, such as {@code p95(latency, status < 500)}.
 *
 * @param name as the user wrote it
 * @param aggregate is {@code MAX} for a percentile, whose estimate the largest value bounds
 * @param quantile from 0 to 1, if it is a percentile
 * @param field is empty if each event counts as 1
 */
public record EventMeasure(
        String name, Aggregate aggregate, OptionalDouble quantile, String field, Condition condition) {
    private static final Pattern CALL = Pattern.compile(
            "(?is)(?<how>count|sum|mean|min|max|last|p(?<percent>100|\\d\\d?(\\.\\d+)?))\\s*(\\((?<inner>.*)\\))?");
    private static final Pattern OF_FIELD =
            Pattern.compile("(?s)(?<field>" + ConditionParser.FIELD + ")(\\s*(,|(?i:where)\\s)(?<condition>.*))?");

    /** Reads a measure, or throws {@link SettingException}. */
    static EventMeasure parse(String text) {
        String name = text.strip();
        Matcher call = CALL.matcher(name);
        if (!call.matches()) {
            throw new SettingException(
                    "the measure \"" + name
                            + "\" must be count, or one of sum, mean, min, max, last and a percentile with a field, as in p95(latency) or p99.9(latency)");
        }
        String how = call.group("how").toUpperCase(Locale.ROOT);
        String inner = Objects.requireNonNullElse(call.group("inner"), "").strip();
        if (how.equals("COUNT")) {
            return new EventMeasure(
                    name,
                    Aggregate.COUNT,
                    OptionalDouble.empty(),
                    "",
                    inner.isEmpty() ? Condition.ALWAYS : Condition.parse(inner));
        }
        Matcher parts = OF_FIELD.matcher(inner);
        if (!parts.matches()) {
            throw new SettingException("the measure \"" + name
                    + "\" needs a field, which a condition may follow, as in " + call.group("how")
                    + "(latency, status < 500); put a field that is not one word in `backticks`");
        }
        String percent = call.group("percent");
        String condition = parts.group("condition");
        return new EventMeasure(
                name,
                percent == null ? Aggregate.valueOf(how) : Aggregate.MAX,
                percent == null ? OptionalDouble.empty() : OptionalDouble.of(Double.parseDouble(percent) / 100),
                ConditionParser.unquoted(parts.group("field")),
                condition == null ? Condition.ALWAYS : Condition.parse(condition));
    }
}

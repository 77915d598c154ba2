package dev.slabwatch.app.internal.input.prometheus;

import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the first metric that a query names, which is the name of its stream unless the user gives another. */
public final class MetricName {
    private static final String QUOTED = "\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)*+'|`[^`]*`";
    private static final String SELECTOR = "\\{(?:" + QUOTED + "|[^}\"'`])*+}";

    /**
     * The query's parts in their order. Those before the selector hold words that are no metric: a text, a comment, a range,
     * a list of labels, and a number or a duration. VictoriaMetrics allows dots in a bare name.
     */
    private static final Pattern PART = Pattern.compile(QUOTED
            + "|#.*|\\[[^\\]]*]|(?i:by|without|on|ignoring|group_left|group_right)\\s*\\([^)]*\\)|\\d[\\w.]*"
            + "|(?<selector>" + SELECTOR
            + ")|(?<word>[\\p{L}_:][\\p{L}\\w:.]*+)(?<call>(?=\\s*((?i:by|without)\\s*)?\\())?");

    /** Within braces, a metric is a text that stands alone, or the value of {@code __name__}. */
    private static final Pattern IN_SELECTOR =
            Pattern.compile("[{,]\\s*(?:\"?__name__\"?\\s*=\\s*)?(?<name>" + QUOTED + ")\\s*[,}]|" + QUOTED);

    private static final Set<String> KEYWORDS = Set.of("and", "or", "unless", "bool", "offset", "atan2", "inf", "nan");

    private MetricName() {}

    public static String of(String promql) {
        for (Matcher part = PART.matcher(promql); part.find(); ) {
            String word = part.group("word");
            if (word != null && part.group("call") == null && !KEYWORDS.contains(word.toLowerCase(Locale.ROOT))) {
                return word;
            }
            for (Matcher text = IN_SELECTOR.matcher(Objects.requireNonNullElse(part.group("selector"), ""));
                    text.find(); ) {
                String name = text.group("name");
                if (name != null && name.length() > 2) {
                    return name.substring(1, name.length() - 1).replaceAll("\\\\(.)", "$1");
                }
            }
        }
        return "prometheus";
    }
}

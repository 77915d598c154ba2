package dev.slabwatch.model.settings;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text form of a stream's labels: {@code name=value} pairs with semicolons between them. */
public final class LabelList {
    private static final Pattern PAIR =
            Pattern.compile("\\s*([A-Za-z_]\\w*)\\s*=((?:\\\\.|[^\\\\;])*+)(?:;|$)", Pattern.DOTALL);

    static final Setting.Type<Map<String, String>> TYPE = new Setting.Type<>(
            "`name=value` pairs separated by `;`, each name of letters, digits and underscores", LabelList::parse);

    private LabelList() {}

    /** Returns the text of one label. A backslash lets its value hold a semicolon. */
    public static String pair(String name, String value) {
        return name + "=" + value.replaceAll("[\\\\;]", "\\\\$0");
    }

    /** Of two labels with one name, the later wins. */
    private static Map<String, String> parse(String text) {
        Map<String, String> labels = new TreeMap<>();
        Matcher pair = PAIR.matcher(text);
        for (int at = 0; at < text.length(); at = pair.end()) {
            if (!pair.region(at, text.length()).lookingAt()) {
                throw new IllegalArgumentException();
            }
            labels.put(pair.group(1), pair.group(2).strip().replaceAll("(?s)\\\\(.)", "$1"));
        }
        return Collections.unmodifiableMap(labels);
    }
}

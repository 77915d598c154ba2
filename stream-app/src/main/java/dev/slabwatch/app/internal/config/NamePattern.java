package dev.slabwatch.app.internal.config;

import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A pattern for whole stream names, in which {@code *} is any text and {@code ?} any one character. */
public final class NamePattern {
    private final Pattern pattern;

    private final String glob;

    public NamePattern(String glob) {
        this.glob = glob;
        pattern = Pattern.compile(
                glob.codePoints()
                        .mapToObj(point -> switch (point) {
                            case '*' -> ".*";
                            case '?' -> ".";
                            default -> Pattern.quote(Character.toString(point));
                        })
                        .collect(Collectors.joining()),
                Pattern.DOTALL);
    }

    @Override
    public String toString() {
        return glob;
    }

    public boolean matches(String stream) {
        return pattern.matcher(stream).matches();
    }
}

package dev.slabwatch.model.settings;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A length of time, given either as a number of slabs or as a duration such as {@code 4h}.
 *
 * @param amount the slabs, or else the milliseconds
 */
public record Span(long amount, boolean isDuration) {
    /** The span that never ends. */
    public static final Span NEVER = new Span(Integer.MAX_VALUE, false);

    private static final Pattern DURATION = Pattern.compile("([1-9]\\d{0,5}) ?([smhdw])");

    /** Reads the text of a setting that has been checked. */
    public static Span of(String text) {
        if (text.equalsIgnoreCase("never")) {
            return NEVER;
        }
        Matcher parts = DURATION.matcher(text);
        if (!parts.matches()) {
            return new Span(Integer.parseInt(text), false);
        }
        ChronoUnit unit = switch (parts.group(2)) {
            case "s" -> ChronoUnit.SECONDS;
            case "m" -> ChronoUnit.MINUTES;
            case "h" -> ChronoUnit.HOURS;
            case "d" -> ChronoUnit.DAYS;
            default -> ChronoUnit.WEEKS;
        };
        return new Span(Long.parseLong(parts.group(1)) * unit.getDuration().toMillis(), true);
    }

    /** Returns the type of a span. Its value as a number takes slabs to be a second apart, as those without times are. */
    static Setting.Type<Integer> type(int least, int most) {
        Setting.Type<Integer> slabs = Setting.whole(least, most);
        return new Setting.Type<>(
                slabs.allowed() + " or a duration such as 90s, 10m, 4h or 2d",
                text -> DURATION.matcher(text).matches()
                        ? of(text).slabs(0)
                        : slabs.parser().apply(text));
    }

    /** Returns the number of slabs that cover it, given their usual interval in milliseconds, or 0 if that is not known. */
    public int slabs(long interval) {
        long step = interval > 0 ? interval : Duration.ofSeconds(1).toMillis();
        return isDuration
                ? (int) Math.max(1, Math.min(Integer.MAX_VALUE - 1, Math.round((double) amount / (double) step)))
                : (int) amount;
    }

    /** Says whether this is longer than the other, whatever the slabs' interval is. */
    boolean exceeds(Span other) {
        return isDuration == other.isDuration && amount > other.amount;
    }
}

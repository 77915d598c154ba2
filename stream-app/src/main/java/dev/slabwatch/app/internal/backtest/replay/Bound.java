package dev.slabwatch.app.internal.backtest.replay;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.spelling.CellText;
import dev.slabwatch.app.internal.input.files.spelling.Times;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** One end of a range: a time, an offset in every partition, offsets in some, or nothing. */
public record Bound(OptionalLong time, OptionalLong everyOffset, Map<Integer, Long> offsets) {
    public static final Bound OPEN = new Bound(OptionalLong.empty(), OptionalLong.empty(), Map.of());

    private static final Pattern OFFSETS = Pattern.compile("\\d{1,9}@\\d{1,18}(,\\d{1,9}@\\d{1,18})*");

    /** Reads a flag's value. */
    public static Bound parse(String flag, String text, ZoneId zone, long now) {
        if (text.matches("\\d{1,18}")) {
            return new Bound(OptionalLong.empty(), OptionalLong.of(Long.parseLong(text)), Map.of());
        }
        if (OFFSETS.matcher(text).matches()) {
            Map<Integer, Long> offsets = new HashMap<>();
            for (String pair : text.split(",", -1)) {
                int at = pair.indexOf('@');
                offsets.put(Integer.parseInt(pair.substring(0, at)), Long.parseLong(pair.substring(at + 1)));
            }
            return new Bound(OptionalLong.empty(), OptionalLong.empty(), offsets);
        }
        return new Bound(OptionalLong.of(time(flag, text, zone, now)), OptionalLong.empty(), Map.of());
    }

    /** Returns the offset that it names in a partition, or else the one given. */
    long offset(int partition, long otherwise) {
        return offsets.getOrDefault(partition, everyOffset.orElse(otherwise));
    }

    private static long time(String flag, String text, ZoneId zone, long now) {
        try {
            return Times.ago(text, now).orElseGet(() -> Times.ofFlag(flag, text, zone));
        } catch (Failure e) {
            throw Failure.badInput(
                    flag + " is " + CellText.quote(text)
                            + ", but must be a time such as 2026-05-01, 2026-05-01T10:00Z or -30d, an offset such as 1200, or offsets by partition such as 0@1200,3@40");
        }
    }
}

package dev.slabwatch.app.internal.service.notify;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.app.internal.config.Interval;
import java.io.IOException;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.YAMLException;

/**
 * Finds how long an alert must fire for its receiver to hear of it. Alertmanager sends a group's first alerts after
 * {@code group_wait}, and those that join it later at its next {@code group_interval}. It tells nobody of an alert that
 * has fired and been resolved in between.
 */
final class GroupTimes {
    private static final long MARGIN = Duration.ofSeconds(5).toMillis();
    private static final long DEFAULT_WAIT = Duration.ofSeconds(30).toMillis();
    private static final long DEFAULT_INTERVAL = Duration.ofMinutes(5).toMillis();

    /** The time for an Alertmanager with the default settings, or one that does not say. */
    static final long USUAL = DEFAULT_INTERVAL + MARGIN;

    /** A route that gathers a digest must not keep everybody else's alerts firing for hours. */
    private static final long LONGEST = Duration.ofMinutes(15).toMillis();

    private static final Pattern PART = Pattern.compile("(\\d{1,6})(ms|[smhdwy])");

    private GroupTimes() {}

    /** Returns the time in milliseconds, given the answer to {@code /api/v2/status}. Any route may be ours, so the slowest counts. */
    static long shortestFiring(byte[] status) {
        try {
            String yaml = new ObjectMapper()
                    .readTree(status)
                    .path("config")
                    .path("original")
                    .asText();
            Object settings = new Yaml(new SafeConstructor(new LoaderOptions())).load(yaml);
            return settings instanceof Map<?, ?> all && all.get("route") instanceof Map<?, ?> root
                    ? Math.min(LONGEST, slowest(root, DEFAULT_WAIT, DEFAULT_INTERVAL)) + MARGIN
                    : USUAL;
        } catch (IOException | YAMLException | IllegalArgumentException e) {
            return USUAL;
        }
    }

    /** A route has its parent's times, unless it sets its own. */
    private static long slowest(Map<?, ?> route, long parentWait, long parentInterval) {
        long wait = millis(route.get("group_wait"), parentWait);
        long interval = millis(route.get("group_interval"), parentInterval);
        long slowest = Math.max(wait, interval);
        for (Object child : route.get("routes") instanceof List<?> routes ? routes : List.of()) {
            if (child instanceof Map<?, ?> own) {
                slowest = Math.max(slowest, slowest(own, wait, interval));
            }
        }
        return slowest;
    }

    /** Reads a duration such as {@code 1m30s}. */
    private static long millis(@Nullable Object duration, long otherwise) {
        return duration == null
                ? otherwise
                : PART.matcher(duration.toString())
                        .results()
                        .mapToLong(part -> Long.parseLong(part.group(1))
                                * Interval.parse("1" + part.group(2), ZoneOffset.UTC)
                                        .millis())
                        .sum();
    }
}

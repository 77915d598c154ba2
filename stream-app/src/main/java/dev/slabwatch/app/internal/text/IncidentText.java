package dev.slabwatch.app.internal.text;

import dev.slabwatch.model.data.Incident;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Says how an incident stands, in words. Names are not escaped for a terminal. */
public final class IncidentText {
    private IncidentText() {}

    /** Returns its id, its ending if it has one, and its headline. */
    public static String of(Incident incident) {
        return "incident #" + incident.id()
                + incident.ending().map(ending -> " (" + ending(ending) + ")").orElse("") + ": " + incident.headline();
    }

    public static String ending(Incident.Ending ending) {
        return switch (ending) {
            case RECOVERED -> "recovered";
            case ADAPTED -> "not recovered, but now taken as normal";
            case SILENT -> "not seen to recover, since its stream stopped or started again";
            case MARKED -> "marked as expected, or quieted";
        };
    }

    /** Returns a time to the second, in UTC. */
    public static String time(long millis) {
        return Instant.ofEpochMilli(millis).truncatedTo(ChronoUnit.SECONDS).toString();
    }

    /** Returns a length of time in the largest unit of which it has at least two, such as "90 s" or "42 min". */
    public static String length(long millis) {
        Duration length = Duration.ofMillis(Math.max(0, millis));
        if (length.toDays() >= 2) {
            return length.toDays() + " d";
        }
        if (length.toHours() >= 2) {
            return length.toHours() + " h";
        }
        return length.toMinutes() >= 2 ? length.toMinutes() + " min" : length.toSeconds() + " s";
    }
}

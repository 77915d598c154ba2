package dev.slabwatch.app.internal.orders;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.config.Interval;
import dev.slabwatch.app.internal.config.NamePattern;
import dev.slabwatch.app.internal.config.ScheduledWindow;
import dev.slabwatch.app.internal.text.IncidentText;
import dev.slabwatch.model.settings.CellPattern;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One command of an operator, such as {@code quiet}. Times are in milliseconds since 1970.
 *
 * @param id tells it from every other, so that it is carried out once however often it is delivered
 * @param stream a pattern, unless {@code literal} is set
 * @param cells patterns of cells; empty for the whole stream
 * @param at it acts on the first slab of this time or later
 * @param given when the operator gave it, which is {@code at} if that is not known
 * @param immediate whether it acts on the next slab instead, whatever that slab's time is
 * @param until the end of a quiet window
 * @param incident the incident that a mark is of
 * @param real whether that is marked as real, as against expected
 */
public record Order(
        String id,
        Kind kind,
        String stream,
        boolean literal,
        String cells,
        long at,
        long given,
        boolean immediate,
        long until,
        long incident,
        boolean real,
        String by,
        String comment) {

    /** The header that tells a command from a slab. Its value is the command's name. */
    public static final String HEADER = "slabwatch-command";

    private static final int LONGEST_TEXT = 4000;

    /** What can be ordered, each with the fields that only it takes. */
    public enum Kind {
        QUIET("cells until for"),
        RESUME("cells"),
        RELEARN("cells"),
        MARK("incident as"),
        RESET("");

        private final String fields;

        Kind(String fields) {
            this.fields = fields;
        }

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }

        private boolean takes(String field) {
            return List.of(("command id stream literal at given immediate by comment " + fields).split(" ", -1))
                    .contains(field);
        }
    }

    /** Returns one occurrence of a scheduled window as a command, so that it can be listed with the others. */
    static Order scheduled(ScheduledWindow window, long from, long until) {
        String id = "schedule " + from + " " + Integer.toHexString(window.hashCode());
        return new Order(
                id,
                Kind.QUIET,
                window.streams().toString(),
                false,
                window.cells(),
                from,
                from,
                false,
                until,
                0,
                false,
                "schedule",
                window.comment());
    }

    /** Reads a command, which gets this id if it has none. It throws {@link IllegalArgumentException} with a message for the user. */
    public static Order parse(JsonNode json, String id) {
        if (!json.isObject()) {
            throw new IllegalArgumentException("a command must be a JSON object");
        }
        Kind kind = Stream.of(Kind.values())
                .filter(known -> known.label().equals(json.path("command").asText()))
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("\"command\" must be quiet, resume, relearn, mark or reset"));
        json.forEachEntry((name, value) -> {
            require(kind.takes(name), kind.label() + " takes no \"" + name + "\"");
            require(
                    value.isValueNode() && value.asText().length() <= LONGEST_TEXT,
                    "\"" + name + "\" must be a single value of at most " + LONGEST_TEXT + " characters");
        });
        require(!text(json, "stream").isEmpty(), kind.label() + " needs a \"stream\", which is a name or a pattern");
        long at = time(json, "at");
        String as = text(json, "as");
        if (kind == Kind.MARK) {
            require(text(json, "incident").matches("\\d{1,18}"), "mark needs the number of an \"incident\"");
            require(as.equals("expected") || as.equals("real"), "an incident is marked \"as\" either expected or real");
        }
        return new Order(
                json.hasNonNull("id") ? text(json, "id") : id,
                kind,
                text(json, "stream"),
                json.path("literal").asBoolean(),
                CellPattern.text(CellPattern.parseAll(text(json, "cells"))),
                at,
                json.hasNonNull("given") ? time(json, "given") : at,
                json.path("immediate").asBoolean(),
                kind == Kind.QUIET ? until(json, at) : 0,
                json.path("incident").asLong(),
                as.equals("real"),
                text(json, "by"),
                text(json, "comment"));
    }

    /** As {@link #parse}, for a command that is given now. Without an {@code at}, it acts on the next slab. */
    public static Order givenNow(ObjectNode json, long now) {
        ObjectNode dated = json.hasNonNull("at")
                ? json
                : json.deepCopy()
                        .put("at", Instant.ofEpochMilli(now).toString())
                        .put("immediate", true);
        return parse(
                dated.deepCopy().put("given", Instant.ofEpochMilli(now).toString()),
                UUID.randomUUID().toString());
    }

    public ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("command", kind.label())
                .put("stream", stream)
                .put("cells", cells)
                .put("at", Instant.ofEpochMilli(at).toString());
        if (kind == Kind.QUIET) {
            json.put("until", Instant.ofEpochMilli(until).toString());
        } else if (kind == Kind.MARK) {
            json.put("incident", incident).put("as", real ? "real" : "expected");
        }
        json.put("by", by)
                .put("comment", comment)
                .put("literal", literal)
                .put("immediate", immediate)
                .put("given", Instant.ofEpochMilli(given).toString())
                .put("id", id);
        json.removeIf(value -> value.asText().isEmpty() || (value.isBoolean() && !value.asBoolean()));
        return json;
    }

    /** Returns the test of the names of its streams. */
    public Predicate<String> streams() {
        return literal ? stream::equals : new NamePattern(stream)::matches;
    }

    /** Returns the time of the earliest slab that it acts on. */
    public long from() {
        return immediate ? Long.MIN_VALUE : at;
    }

    /** Returns the time by which commands are put in order. One that was given after its {@code at} counts from when it was given. */
    public long effective() {
        return Math.max(at, given);
    }

    /** Says what it does, without its streams, such as "quiet checkout,* until 2026-05-01T12:00:00Z". */
    public String describe() {
        return kind.label()
                + (cells.isEmpty() ? "" : " " + cells)
                + (kind == Kind.MARK ? " incident #" + incident + " as " + (real ? "real" : "expected") : "")
                + (immediate ? "" : " from " + IncidentText.time(at))
                + (kind == Kind.QUIET ? " until " + IncidentText.time(until) : "");
    }

    private static long until(JsonNode json, long at) {
        require(
                json.hasNonNull("until") != json.hasNonNull("for"),
                "quiet needs either \"until\", a time, or \"for\", a duration such as 2h");
        long until = json.hasNonNull("until")
                ? time(json, "until")
                : at + Interval.parse(text(json, "for"), ZoneOffset.UTC).millis();
        require(until > at, "\"until\" must come after " + Instant.ofEpochMilli(at) + ", when the window starts");
        return until;
    }

    private static long time(JsonNode json, String name) {
        try {
            return OffsetDateTime.parse(text(json, name)).toInstant().toEpochMilli();
        } catch (DateTimeException | ArithmeticException e) {
            throw new IllegalArgumentException(
                    "\"" + name + "\" must be a time with its zone, such as 2026-05-01T10:00:00Z", e);
        }
    }

    private static String text(JsonNode json, String name) {
        return json.hasNonNull(name) ? json.path(name).asText() : "";
    }

    private static void require(boolean holds, String complaint) {
        if (!holds) {
            throw new IllegalArgumentException(complaint);
        }
    }
}

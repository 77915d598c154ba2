package dev.slabwatch.app.internal.input.events;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;
import static dev.slabwatch.model.data.RefusedSlabException.overLimit;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slabwatch.app.internal.config.Aggregate;
import dev.slabwatch.app.internal.config.Condition;
import dev.slabwatch.app.internal.config.EventMeasure;
import dev.slabwatch.app.internal.config.MeasureList;
import dev.slabwatch.app.internal.input.files.spelling.CellText;
import dev.slabwatch.model.data.RefusedSlabException;
import java.time.ZoneId;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Picks the time, names and values out of an event's fields. */
final class EventReader {

    /** The longest name that a slab may have. */
    private static final int MAX_NAME = 1000;

    private static final int QUOTED = 60;
    private static final String USUAL_TIME = "time";
    private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/]{2,40}={0,2}");

    private final EventDecoder decoder;
    private final Layout layout;
    private final ZoneId zone;
    private final Optional<String> timeField;
    private final MeasureList measures;
    private final Condition where;

    EventReader(EventDecoder decoder, Layout layout, Optional<String> timeField, Condition where) {
        this.decoder = decoder;
        this.layout = layout;
        this.zone = ZoneId.of(layout.zone());
        this.timeField = timeField;
        this.measures = layout.measureList();
        this.where = where;
    }

    /** Returns the event in a record, unless {@code event-where} leaves it out; or throws {@link RefusedSlabException}. */
    Optional<Event> read(EventRecord record) {
        EventFields event = new EventFields(decoder.event(record));
        if (!where.holdsFor(event)) {
            return Optional.empty();
        }
        return Optional.of(new Event(
                time(event, record.timestamp()),
                layout.axes().stream().map(field -> name(event, field)).toList(),
                measures.all().stream().map(measure -> value(event, measure)).toList()));
    }

    private long time(EventFields event, long timestamp) {
        String field = timeField.orElse(USUAL_TIME);
        if (timeField.isEmpty() ? event.text(field).isEmpty() : field.equalsIgnoreCase("none")) {
            return EventTime.checked(timestamp)
                    .orElseThrow(() -> malformed("the record's timestamp " + timestamp + " is after the year 9999"));
        }
        String text = event.required(field, "event-time");
        long time = EventTime.parse(text.strip(), zone)
                .orElseThrow(() -> malformed(
                        describe(field, text) + ", not a time such as 2026-05-01T10:00:00Z or seconds since 1970"));
        return DebeziumTimes.resolve(time, field, event, timestamp, zone);
    }

    private static String name(EventFields event, String field) {
        String name = event.required(field, "event-axes");
        if (name.length() > MAX_NAME) {
            throw overLimit(describe(field, name) + ", which is longer than " + MAX_NAME + " characters");
        }
        if (name.codePoints().anyMatch(point -> Character.getType(point) == Character.SURROGATE)) {
            throw malformed("field \"" + field + "\" is not valid Unicode");
        }
        return name;
    }

    private OptionalDouble value(EventFields event, EventMeasure measure) {
        String field = measure.field();
        if (!measure.condition().holdsFor(event)) {
            return OptionalDouble.empty();
        }
        if (field.isEmpty()) {
            return OptionalDouble.of(1);
        }
        JsonNode given = event.find(field);
        boolean none = given.isValueNode() && CellText.isMissing(given.asText().strip());
        // Where a value stands until the next, an event must be able to say that there is none any more.
        if (none && measure.aggregate() == Aggregate.LAST) {
            return OptionalDouble.of(Double.NaN);
        }
        // A request that failed may have no latency, and must still count in the other measures.
        if (measures.isAxis() && (none || given.isMissingNode())) {
            return OptionalDouble.empty();
        }
        String text = event.required(field, measures.isAxis() ? "event-measures" : "event-value");
        double value = event.number(field);
        if (!Double.isFinite(value)) {
            throw malformed(describe(field, text) + ", not a finite number"
                    + (given.isTextual() && BASE64.matcher(text).matches() && text.length() % 4 == 0
                            ? ConnectEnvelope.DECIMAL_CURE
                            : ""));
        }
        return OptionalDouble.of(value);
    }

    private static String describe(String field, String text) {
        return "field \"" + field + "\" is \"" + (text.length() > QUOTED ? text.substring(0, QUOTED) + "…" : text)
                + "\"";
    }
}

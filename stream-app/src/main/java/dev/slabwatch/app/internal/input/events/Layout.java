package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.app.internal.config.Aggregate;
import dev.slabwatch.app.internal.config.Interval;
import java.time.ZoneId;
import java.util.List;

/**
 * The settings that give stored cells their meaning. They are stored too, so that cells are never misread after a
 * change.
 *
 * @param value the value's field, or empty if there is none
 */
record Layout(String interval, String zone, List<String> axes, String value, Aggregate aggregate) {
    Interval intervals() {
        return Interval.parse(interval, ZoneId.of(zone));
    }
}

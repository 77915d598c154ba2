package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.app.internal.config.Aggregate;
import dev.slabwatch.app.internal.config.Interval;
import dev.slabwatch.app.internal.config.MeasureList;
import java.time.ZoneId;
import java.util.List;

/**
 * The settings that give stored cells their meaning. They are stored too, so that cells are never misread after a
 * change.
 *
 * @param value the value's field, or empty if there is none
 * @param measures the text of {@code event-measures}, or empty if that is not set
 */
record Layout(String interval, String zone, List<String> axes, String value, Aggregate aggregate, String measures) {
    MeasureList measureList() {
        return measures.isEmpty()
                ? MeasureList.of(aggregate, aggregate == Aggregate.COUNT ? "" : value)
                : MeasureList.parse(measures);
    }

    Interval intervals() {
        return Interval.parse(interval, ZoneId.of(zone));
    }
}

package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.app.internal.config.Condition;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.EventSettings;
import dev.slabwatch.app.internal.config.MeasureList;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.input.intervals.GapRule;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** One stream's event settings, parsed. Durations are in milliseconds. */
record EventRules(
        Layout layout,
        EventReader reader,
        long grace,
        long closeAfter,
        GapRule gaps,
        int maxCells,
        int maxNames,
        int maxBytes) {
    static EventRules of(Config config, String stream, int maxSlabBytes, EventDecoder decoder) {
        Settings settings = config.forEvents(stream);
        Layout layout = new Layout(
                settings.get(EventSettings.INTERVAL),
                config.forStream(stream).get(DetectorSettings.TIME_ZONE).getId(),
                settings.get(EventSettings.AXES).orElse(List.of()),
                settings.get(EventSettings.VALUE).orElse(""),
                settings.get(EventSettings.AGGREGATE),
                settings.get(EventSettings.MEASURES).map(MeasureList::text).orElse(""));
        return new EventRules(
                layout,
                new EventReader(
                        decoder,
                        layout,
                        settings.get(EventSettings.TIME),
                        settings.get(EventSettings.WHERE).orElse(Condition.ALWAYS)),
                settings.get(EventSettings.GRACE),
                settings.get(EventSettings.CLOSE_AFTER),
                GapRule.of(settings.get(ServiceSettings.MAX_GAP), config.forStream(stream), layout.intervals()),
                Math.min(settings.get(EventSettings.MAX_CELLS), config.get(ServiceSettings.MAX_CELLS)),
                config.forStream(stream).get(DetectorSettings.MAX_NAMES),
                maxSlabBytes);
    }

    /**
     * Hands over the event in one of this stream's records, or else tells the output why there is none. It returns false if
     * {@code event-where} leaves the record out.
     */
    boolean read(String stream, EventRecord record, Output output, Consumer<Event> receiver) {
        if (layout.axes().isEmpty() && layout.measures().isEmpty()) {
            String cure = "set event-axes to the fields that name an event's cell, such as event-axes=from,to";
            output.refused(stream, record, new Refusal(Optional.of(stream), Refusal.NO_AXES, cure));
            return true;
        }
        Optional<Event> event;
        try {
            event = reader.read(record);
        } catch (RefusedSlabException e) {
            output.refused(stream, record, Refusal.of(stream, e));
            return true;
        }
        event.ifPresentOrElse(receiver, output::skipped);
        return event.isPresent();
    }
}

package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.EventSettings;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.model.settings.Settings;
import java.util.List;

/** One stream's event settings, parsed. Durations are in milliseconds. */
record EventRules(
        Layout layout, EventReader reader, long grace, long closeAfter, int maxGap, int maxCells, int maxBytes) {
    static EventRules of(Config config, String stream, int maxSlabBytes) {
        Settings settings = config.forEvents(stream);
        Layout layout = new Layout(
                settings.get(EventSettings.INTERVAL),
                settings.get(ServiceSettings.TIME_ZONE).getId(),
                settings.get(EventSettings.AXES).orElse(List.of()),
                settings.get(EventSettings.VALUE).orElse(""),
                settings.get(EventSettings.AGGREGATE));
        return new EventRules(
                layout,
                new EventReader(layout, settings.get(EventSettings.TIME)),
                settings.get(EventSettings.GRACE),
                settings.get(EventSettings.CLOSE_AFTER),
                settings.get(ServiceSettings.MAX_GAP),
                Math.min(settings.get(EventSettings.MAX_CELLS), config.get(ServiceSettings.MAX_CELLS)),
                maxSlabBytes);
    }
}

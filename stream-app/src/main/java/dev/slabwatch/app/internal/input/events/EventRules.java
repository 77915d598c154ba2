package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.EventSettings;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.intervals.GapRule;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.util.List;

/** One stream's event settings, parsed. Durations are in milliseconds. */
record EventRules(
        Layout layout, EventReader reader, long grace, long closeAfter, GapRule gaps, int maxCells, int maxBytes) {
    static EventRules of(Config config, String stream, int maxSlabBytes) {
        Settings settings = config.forEvents(stream);
        Layout layout = new Layout(
                settings.get(EventSettings.INTERVAL),
                config.forStream(stream).get(DetectorSettings.TIME_ZONE).getId(),
                settings.get(EventSettings.AXES).orElse(List.of()),
                settings.get(EventSettings.VALUE).orElse(""),
                settings.get(EventSettings.AGGREGATE));
        return new EventRules(
                layout,
                new EventReader(layout, settings.get(EventSettings.TIME)),
                settings.get(EventSettings.GRACE),
                settings.get(EventSettings.CLOSE_AFTER),
                GapRule.of(settings.get(ServiceSettings.MAX_GAP), config.forStream(stream), layout.intervals()),
                Math.min(settings.get(EventSettings.MAX_CELLS), config.get(ServiceSettings.MAX_CELLS)),
                maxSlabBytes);
    }
}

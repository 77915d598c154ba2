package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.settings.CellPattern;
import dev.slabwatch.model.settings.CellSettings;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import dev.slabwatch.model.settings.Span;
import java.util.List;

/**
 * The settings that decide what alerts and what a verdict holds.
 *
 * @param iralsP the exponent of the IRALS loss, from which a slab's weight follows
 * @param general the rule of the cells that have none of their own
 * @param watched the cells whose bands are reported at every slab
 */
public record AlertRules(
        double falseAlarmRate,
        double iralsP,
        int maxOutliers,
        CellRule general,
        List<CellSettings> cells,
        List<CellPattern> watched,
        Settings settings) {

    public static AlertRules of(Settings settings) {
        return new AlertRules(
                settings.get(DetectorSettings.FALSE_ALARM_RATE),
                settings.get(SolverSettings.IRALS_P),
                settings.get(DetectorSettings.MAX_OUTLIERS),
                CellRule.of(settings),
                settings.get(DetectorSettings.CELLS),
                settings.get(DetectorSettings.CELL_METRICS),
                settings);
    }

    /** Says whether no fault can ever last long enough to be accepted. */
    public boolean neverAdapts() {
        return general.adaptAfter().equals(Span.NEVER) && cells.isEmpty();
    }
}

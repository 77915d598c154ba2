package dev.slabwatch.app.internal.backtest.forecast;

import dev.slabwatch.app.internal.text.CellNames;
import dev.slabwatch.model.data.Outlook;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.CellSettings;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The cells whose bands pass their hard limits, soonest first.
 *
 * @param limits each cell's lower and upper limit, of which either is NaN if it is not set
 */
record Crossings(Outlook outlook, List<List<Double>> limits, List<Outlook.Crossing> all) {
    static Crossings of(Outlook outlook, Settings settings) {
        Slab form = outlook.expected().get(0);
        List<List<Double>> limits = LongStream.range(0, form.shape().cells())
                .mapToObj(cell -> CellSettings.forCell(settings, CellNames.of(form, cell)))
                .map(own -> List.of(
                        own.get(DetectorSettings.LOWER_LIMIT).orElse(Double.NaN),
                        own.get(DetectorSettings.UPPER_LIMIT).orElse(Double.NaN)))
                .toList();
        return new Crossings(
                outlook,
                limits,
                Stream.concat(
                                outlook.crossings(cell -> limits.get((int) cell).get(0), false).stream(),
                                outlook.crossings(cell -> limits.get((int) cell).get(1), true).stream())
                        .sorted(Comparator.<Outlook.Crossing>comparingInt(
                                        crossing -> crossing.expected().orElse(Integer.MAX_VALUE))
                                .thenComparingInt(Outlook.Crossing::earliest))
                        .toList());
    }

    boolean hasLimits() {
        return limits.stream().flatMap(List::stream).anyMatch(limit -> !limit.isNaN());
    }

    String time(int slab) {
        return ForecastFiles.time(outlook.expected().get(slab));
    }

    static String limitName(Outlook.Crossing crossing) {
        return (crossing.upper() ? DetectorSettings.UPPER_LIMIT : DetectorSettings.LOWER_LIMIT).name();
    }

    /** Returns a sentence for each of the first few, and none if no limit is set. */
    List<String> inWords(int most) {
        if (all.isEmpty()) {
            return hasLimits() ? List.of("No cell's band crosses a limit in that time.") : List.of();
        }
        Stream<String> more =
                all.size() > most ? Stream.of("crossings.csv has " + (all.size() - most) + " more.") : Stream.empty();
        return Stream.concat(all.stream().limit(most).map(this::inWords), more).toList();
    }

    private String inWords(Outlook.Crossing crossing) {
        String cell =
                "Cell \"" + String.join(", ", CellNames.of(outlook.expected().get(0), crossing.cell())) + "\" ";
        return crossing.expected().isPresent()
                ? cell + "is expected to cross " + limitName(crossing) + " at "
                        + time(crossing.expected().getAsInt()) + ", and may from " + time(crossing.earliest()) + " on."
                : cell + "is not expected to cross " + limitName(crossing) + ", but may from "
                        + time(crossing.earliest()) + " on.";
    }
}

package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.text.CellNames;
import dev.slabwatch.model.data.Outlook;
import dev.slabwatch.model.data.Slab;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a forecast as one page, which draws the past, the forecast and the band of any cell. */
public final class ForecastPage {

    /** Beyond this many numbers, which make a page of about 20 MB, only every so many slabs are drawn. */
    private static final long MOST_NUMBERS = 3_000_000;

    private static final int MOST_POINTS = 4000;

    private ForecastPage() {}

    /** Takes a few lines of plain text to go above the chart, and each cell's limits, of which one that is not set is NaN. */
    public static void write(
            Path file, String stream, String source, List<String> lines, Outlook outlook, List<List<Double>> limits)
            throws IOException {
        Slab form = outlook.expected().get(0);
        long points = outlook.past().size() + 3L * outlook.expected().size();
        int every = (int) Math.max(
                1 + points * form.shape().cells() / MOST_NUMBERS,
                1 + outlook.past().size() / MOST_POINTS);
        List<Slab> past = thinned(outlook.past(), every);
        ObjectNode document = Json.object()
                .put("stream", Json.clip(stream))
                .put("source", Json.clip(source, 300))
                .put("every", every);
        lines.stream().map(line -> Json.clip(line, 500)).forEach(document.putArray("lines")::add);

        ArrayNode times = document.putArray("times");
        Stream.concat(past.stream(), thinned(outlook.expected(), every).stream())
                .forEach(slab -> times.add(slab.time().orElseThrow()));
        List<List<Slab>> parts = List.of(
                past,
                thinned(outlook.expected(), every),
                thinned(outlook.lower(), every),
                thinned(outlook.upper(), every));
        ArrayNode cells = document.putArray("cells");
        for (long cell = 0; cell < form.shape().cells(); cell++) {
            ObjectNode own = cell(form, cell, parts);
            limits.get((int) cell).stream().filter(limit -> !limit.isNaN()).forEach(own.putArray("limits")::add);
            cells.add(own);
        }
        Files.writeString(file, Html.ofForecast(Json.text(document)));
    }

    private static ObjectNode cell(Slab form, long cell, List<List<Slab>> parts) {
        List<String> units = form.legend().units();
        ObjectNode own = Json.object()
                .put("name", Json.clip(String.join(", ", CellNames.of(form, cell))))
                .put("unit", units.isEmpty() ? "" : Json.clip(units.get((int) (cell % units.size()))));
        // The digits that show a tenth of the band's width are enough for all the cell's numbers.
        double middle = parts.get(1).get(0).cells().get(cell);
        double width = parts.get(3).get(0).cells().get(cell)
                - parts.get(2).get(0).cells().get(cell);
        int digits = (int) Math.max(4, Math.min(15, width > 0 ? Math.log10(Math.abs(middle / width)) + 3 : 15));
        List<String> fields = List.of("past", "expected", "lower", "upper");
        for (int part = 0; part < fields.size(); part++) {
            ArrayNode values = own.putArray(fields.get(part));
            parts.get(part).forEach(slab -> values.add(Json.number(slab.cells().get(cell), digits)));
        }
        return own;
    }

    /** Keeps the last slab, and every so many before it. */
    private static List<Slab> thinned(List<Slab> slabs, int every) {
        return IntStream.range(0, slabs.size())
                .filter(n -> (slabs.size() - 1 - n) % every == 0)
                .mapToObj(slabs::get)
                .toList();
    }
}

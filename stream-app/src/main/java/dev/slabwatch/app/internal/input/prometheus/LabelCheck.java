package dev.slabwatch.app.internal.input.prometheus;

import dev.slabwatch.app.internal.config.QuerySource;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.Notes;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Checks that a source's series have the labels that it names, and notes where several fall on one cell. */
final class LabelCheck {
    private final QuerySource source;
    private final Notes notes;

    /** The queries that have given a series. Only the first page that has any is checked for labels. */
    private final BitSet seen = new BitSet();

    private boolean notedSums;

    LabelCheck(QuerySource source, Notes notes) {
        this.source = source;
        this.notes = notes;
    }

    /** Throws a {@link Failure} if no series of a query has one of the axes' labels. */
    void check(RangePages.Page page) {
        for (int query = 0; query < page.series().size(); query++) {
            List<RangeAnswer.SampledSeries> series = page.series().get(query);
            if (!seen.get(query) && !series.isEmpty()) {
                checkLabels(source.queries().get(query), series);
                seen.set(query);
            }
            noteSums(series);
        }
    }

    /** Returns the measures whose queries have given no series so far. */
    List<String> emptyMeasures() {
        return IntStream.range(0, source.queries().size())
                .filter(query -> !seen.get(query))
                .mapToObj(query -> source.queries().get(query).measure())
                .toList();
    }

    private void checkLabels(QuerySource.Query query, List<RangeAnswer.SampledSeries> series) {
        Set<String> present = series.stream()
                .flatMap(one -> one.labels().keySet().stream())
                .collect(Collectors.toCollection(TreeSet::new));
        String lacks =
                "no series of " + (query.measure().isEmpty() ? "the query" : "measure \"" + query.measure() + "\"")
                        + " has the label \"";
        for (String label : source.axes()) {
            if (!present.contains(label)) {
                throw Failure.badInput(source.option("axes") + ": " + lacks + label + "\"; "
                        + (present.isEmpty()
                                ? "they have no labels, so leave " + source.option("axes") + " out"
                                : "their labels are " + String.join(", ", present)));
            }
        }
        for (String label : source.stream().fields()) {
            if (!present.contains(label)) {
                notes.add(
                        "no-label",
                        lacks + label + "\", so the stream's name has " + SeriesGrid.NO_LABEL + " in its place");
            }
        }
    }

    private void noteSums(List<RangeAnswer.SampledSeries> series) {
        Map<List<Object>, Map<String, String>> first = new HashMap<>();
        for (int n = 0; !notedSums && n < series.size(); n++) {
            Map<String, String> own = series.get(n).labels();
            Map<String, String> other =
                    first.putIfAbsent(List.of(SeriesGrid.stream(source, own), SeriesGrid.names(source, own)), own);
            if (other != null) {
                notedSums = true;
                notes.add("summed", "series that fall on the same cell are summed, such as " + other + " and " + own);
            }
        }
    }
}

package dev.slabwatch.app.internal.input.prometheus;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.files.source.SlabInput;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** The steps of a command line's query as one stream, with a slab for each. Only one page of them is held in memory. */
public final class PrometheusSource implements SlabInput {
    private final QueryServer server;
    private final RangeQuery query;
    private final Notes notes;
    private final QueryReader reader;
    private final RangePages pages;
    private final LabelCheck labels;
    private final SeriesGrid grid;

    /** The time of the next slab. */
    private long time;

    /** The times of the first step of the page in hand, and of the step after its last. */
    private long pageStart;

    private long pageEnd;

    /**
     * Makes the source, which asks nothing of Prometheus yet.
     *
     * @param last the stream's newest slab, with its time, if the source is to go on after it
     */
    public PrometheusSource(RangeQuery asked, Optional<Slab> last, Config config, QueryReader reader) {
        this.query = last.map(slab -> asked.after(slab.time().orElseThrow())).orElse(asked);
        this.server = new QueryServer(query.source(), config.connections().proxies());
        this.notes = new Notes(reader::note);
        this.reader = reader;
        this.pages = new RangePages(server, query, last.isPresent(), notes, reader);
        this.labels = new LabelCheck(query.source(), notes);
        this.grid = new SeriesGrid(query.source(), Map.of(), config.get(ServiceSettings.MAX_CELLS));
        last.ifPresent(grid::resume);
        time = pageStart = pageEnd = query.from();
    }

    @Override
    public Optional<FileEntry> next() {
        // Steps before the first sample are slabs of missing cells, which must wait for it to have names.
        while (time >= pageEnd || !grid.hasNames()) {
            if (!turnPage()) {
                return Optional.empty();
            }
        }
        if (!reader.sleep(0)) {
            return Optional.empty();
        }
        long own = time;
        time += query.every();
        String place = "the step at " + Instant.ofEpochMilli(own);
        try {
            Slab slab = grid.slab(own < pageStart ? -1 : (int) ((own - pageStart) / query.every()));
            return Optional.of(new FileEntry.Good(place, Optional.empty(), slab.withTime(own)));
        } catch (RefusedSlabException e) {
            return Optional.of(new FileEntry.Bad(place, Optional.empty(), e));
        }
    }

    @Override
    public OptionalDouble shareDone() {
        return query.shareBefore(time);
    }

    @Override
    public List<Notes.Note> notes() {
        return notes.all();
    }

    @Override
    public void close() {}

    /** Fetches the next page, once its first step is due, and says whether there is one. */
    private boolean turnPage() {
        if (pages.due() == 0 && pageEnd > query.from() && !grid.hasNames()) {
            throw emptyResult();
        }
        Optional<RangePages.Page> fetched = pages.next();
        fetched.ifPresent(page -> {
            labels.check(page);
            grid.turnPage();
            page.series().get(0).forEach(series -> grid.place(0, series));
            if (!grid.hasNames()) {
                grid.seePage();
            }
            // Steps that could not be read make no slabs.
            time = page.first() > pageEnd ? page.first() : time;
            pageStart = page.first();
            pageEnd = pageStart + page.steps() * query.every();
        });
        return fetched.isPresent();
    }

    private Failure emptyResult() {
        String metric = MetricName.of(query.source().queries().get(0).promql());
        List<String> ofMetric = server.labelNames(Optional.of("{__name__=" + TextNode.valueOf(metric) + "}"));
        List<String> all = ofMetric.isEmpty() ? server.labelNames(Optional.empty()) : List.of();
        return Failure.badInput("the query's result is empty: it has no series from "
                + Instant.ofEpochMilli(query.from()) + " to " + Instant.ofEpochMilli(pageEnd)
                + (ofMetric.isEmpty() ? "" : "; the labels of " + metric + " are " + String.join(", ", ofMetric))
                + (all.isEmpty()
                        ? ""
                        : "; check the metric's name. The labels that Prometheus has are " + String.join(", ", all)));
    }
}

package dev.slabwatch.app.internal.input.prometheus;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.files.source.SlabInput;
import dev.slabwatch.app.internal.input.http.Backoff;
import dev.slabwatch.app.internal.input.http.HttpApi;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A query's steps as slabs, one for each. Only one page of them is held in memory. */
public final class PrometheusSource implements SlabInput {
    private final HttpApi server;
    private final RangeQuery query;
    private final Notes notes;
    private final CompletableFuture<?> stop;
    private final RangePages pages;
    private final SeriesGrid grid;

    /** The time of the next slab. */
    private long time;

    /** The series of the page in hand, and the times of its first step and of the step after its last. */
    private List<SeriesGrid.Placed> page = List.of();

    private long pageStart;
    private long pageEnd;

    /**
     * Makes the source, which asks nothing of Prometheus yet.
     *
     * @param last the stream's newest slab, with its time, if the source is to go on after it
     * @param log takes notes, and word of an outage
     * @param stop ends a source that follows the present
     */
    public PrometheusSource(
            HttpApi server,
            RangeQuery asked,
            Optional<Slab> last,
            Config config,
            Consumer<String> log,
            CompletableFuture<?> stop) {
        this.server = server;
        this.query = last.map(slab -> asked.after(slab.time().orElseThrow())).orElse(asked);
        this.notes = new Notes(note -> log.accept("note: " + note));
        this.stop = stop;
        this.pages = new RangePages(server, query, notes, log, stop);
        this.grid = new SeriesGrid(query.axes(), config.get(ServiceSettings.MAX_CELLS), notes);
        last.ifPresent(grid::resume);
        time = pageStart = pageEnd = query.from();
    }

    @Override
    public Optional<FileEntry> next() {
        // Steps before the first sample are slabs of missing cells, which must wait for it to have names.
        while (!stop.isDone() && (time >= pageEnd || !grid.hasNames())) {
            if (!turnPage()) {
                return Optional.empty();
            }
        }
        if (stop.isDone()) {
            return Optional.empty();
        }
        long own = time;
        time += query.every();
        String place = "the step at " + Instant.ofEpochMilli(own);
        try {
            Slab slab = own < pageStart
                    ? grid.slab(List.of(), 0)
                    : grid.slab(page, (int) ((own - pageStart) / query.every()));
            return Optional.of(new FileEntry.Good(place, Optional.empty(), slab.withTime(own)));
        } catch (RefusedSlabException e) {
            return Optional.of(new FileEntry.Bad(place, Optional.empty(), e));
        }
    }

    @Override
    public OptionalDouble shareDone() {
        long end =
                Math.min(query.to(), System.currentTimeMillis() - query.delay().orElse(0));
        return time >= end
                ? OptionalDouble.empty()
                : OptionalDouble.of((double) (time - query.from()) / (double) (end - query.from()));
    }

    @Override
    public List<Notes.Note> notes() {
        return notes.all();
    }

    @Override
    public void close() {}

    /** Fetches the next page, once its first step is due, and says whether there is one. */
    private boolean turnPage() {
        if (due() == 0 && pageEnd > query.from() && !grid.hasNames()) {
            throw emptyResult();
        }
        while (pageEnd < query.to() && due() == 0) {
            if (!Backoff.sleep(pageEnd + query.delay().orElseThrow() + 1 - System.currentTimeMillis(), stop)) {
                return false;
            }
        }
        Optional<RangePages.StepRange> fetched =
                due() == 0 ? Optional.empty() : pages.fetch(pageEnd, due(), grid.hasNames());
        fetched.ifPresent(range -> {
            page = grid.place(range.series());
            pageStart = pageEnd;
            pageEnd += range.steps() * query.every();
        });
        return fetched.isPresent();
    }

    /** Returns the number of steps after the page in hand that may be asked for now. */
    private long due() {
        long settled = query.delay().isPresent()
                ? System.currentTimeMillis() - query.delay().getAsLong()
                : Long.MAX_VALUE;
        return query.steps(pageEnd, Math.min(query.to(), settled));
    }

    private Failure emptyResult() {
        List<String> ofMetric = labelNames("?" + URLEncoder.encode("match[]", UTF_8) + "=" + query.metric());
        List<String> all = ofMetric.isEmpty() ? labelNames("") : List.of();
        return Failure.badInput("the query's result is empty: it has no series from "
                + Instant.ofEpochMilli(query.from()) + " to " + Instant.ofEpochMilli(pageEnd)
                + (ofMetric.isEmpty()
                        ? ""
                        : "; the labels of " + query.metric() + " are " + String.join(", ", ofMetric))
                + (all.isEmpty()
                        ? ""
                        : "; check the metric's name. The labels that Prometheus has are " + String.join(", ", all)));
    }

    /** The names are only a hint, so there are none if the server does not give them. */
    private List<String> labelNames(String parameters) {
        List<String> names = new ArrayList<>();
        try {
            new ObjectMapper()
                    .readTree(server.get("/api/v1/labels" + parameters).body())
                    .path("data")
                    .forEach(name -> names.add(name.asText()));
        } catch (IOException e) {
            return List.of();
        }
        return names.stream()
                .filter(name -> !name.equals("__name__"))
                .limit(100)
                .toList();
    }
}

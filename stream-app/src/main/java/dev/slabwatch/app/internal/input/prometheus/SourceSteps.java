package dev.slabwatch.app.internal.input.prometheus;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.QuerySource;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.model.data.Slab;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * The steps of a configured source, each as a slab for every one of its streams. A stream begins at its first sample.
 *
 * <p>A step at which the whole source has no sample makes no slab, since the server was then down or not fed, and that says
 * nothing about the cells. If only some streams have none, they get a slab of missing cells.
 */
public final class SourceSteps {
    /** One step's slabs, by their streams' names. */
    public record SourceStep(long time, Map<String, Slab> slabs) {}

    private final RangeQuery query;
    private final QuerySource source;
    private final QueryReader reader;
    private final Notes notes;
    private final RangePages pages;
    private final LabelCheck labels;
    private final int maxCells;
    private final Map<String, SeriesGrid> streams = new TreeMap<>();
    private RangePages.Page page;
    private int place;
    private boolean reachedPresent;

    /** Asks nothing of the server yet. {@code proven} says whether the source has given slabs before. */
    public SourceSteps(RangeQuery query, boolean proven, Config config, QueryReader reader) {
        this.query = query;
        this.source = query.source();
        this.reader = reader;
        this.notes = new Notes(reader::note);
        this.pages =
                new RangePages(new QueryServer(source, config.connections().proxies()), query, proven, notes, reader);
        this.labels = new LabelCheck(source, notes);
        this.maxCells = config.get(ServiceSettings.MAX_CELLS);
        this.page = new RangePages.Page(query.from(), 0, false, List.of());
    }

    /** Returns the next step that has any sample, once it is due; or nothing if there is none, or the reader has said to stop. */
    public Optional<SourceStep> next() {
        do {
            while (place < page.steps()) {
                Optional<SourceStep> step = stepAt(time(), place++);
                if (step.isPresent()) {
                    return step;
                }
            }
        } while (turnPage());
        return Optional.empty();
    }

    /** Says whether every step that is due has been returned. */
    public boolean isUpToDate() {
        return place == page.steps() && page.newest();
    }

    /** Says whether the next step is far behind the present. */
    public boolean isCatchingUp() {
        return pages.isCatchingUp(page.steps() - place);
    }

    /** Returns the share of the steps that has been read, unless they all have. */
    public OptionalDouble shareDone() {
        return query.shareBefore(time());
    }

    public List<Notes.Note> notes() {
        return notes.all();
    }

    private Optional<SourceStep> stepAt(long time, int own) {
        if (streams.values().stream().noneMatch(grid -> grid.hasSample(own))) {
            return Optional.empty();
        }
        Map<String, Slab> slabs = new LinkedHashMap<>();
        streams.forEach((name, grid) -> {
            if (!grid.isAbandoned() || grid.hasSample(own)) {
                slabs.put(name, grid.slab(own).withTime(time));
            }
        });
        return Optional.of(new SourceStep(time, slabs));
    }

    private long time() {
        return page.first() + place * query.every();
    }

    private boolean turnPage() {
        Optional<RangePages.Page> fetched = pages.next();
        if (fetched.isEmpty()) {
            return false;
        }
        page = fetched.get();
        place = 0;
        if (query.follows() && page.newest()) {
            // The newest samples may only be late, as when remote write has stalled, so the steps that lack them are
            // asked for again.
            page = page.sampled();
            pages.keepOnly(page);
            if (page.steps() == 0) {
                reader.failing("the queries give no series");
                return true;
            }
        }
        labels.check(page);
        streams.values().removeIf(SeriesGrid::isAbandoned);
        streams.values().forEach(SeriesGrid::turnPage);
        for (int number = 0; number < page.series().size(); number++) {
            for (RangeAnswer.SampledSeries series : page.series().get(number)) {
                streams.computeIfAbsent(SeriesGrid.stream(source, series.labels()), name -> grid(series.labels()))
                        .place(number, series);
            }
        }
        if (page.newest() && !reachedPresent && source.hasMeasures()) {
            reachedPresent = true;
            labels.emptyMeasures()
                    .forEach(measure ->
                            notes.add("no-series", "measure \"" + measure + "\" has no series; check its query"));
        }
        return true;
    }

    /** The labels that name a stream go with its slabs, so that its notifications can be routed by them. */
    private SeriesGrid grid(Map<String, String> ofSeries) {
        Map<String, String> naming = new HashMap<>(ofSeries);
        naming.keySet().retainAll(source.stream().fields());
        return new SeriesGrid(source, naming, maxCells);
    }
}

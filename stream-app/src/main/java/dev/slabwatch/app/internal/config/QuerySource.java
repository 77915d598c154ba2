package dev.slabwatch.app.internal.config;

import java.util.List;

/**
 * Queries to one Prometheus whose results make slabs together. Durations are in milliseconds.
 *
 * @param name is empty for the query of a command line
 * @param stream names the stream of each series from its labels
 * @param axes the labels that name a series' cell. With none and a single unnamed query, each series is a cell of its own.
 * @param backfill how far back a new source starts
 * @param delay how long after its time a step is asked for
 * @param acceptsPartial whether an answer that the server calls incomplete is used all the same
 */
public record QuerySource(
        String name,
        ServerAddress prometheus,
        HttpOptions http,
        StreamTemplate stream,
        List<String> axes,
        List<Query> queries,
        long every,
        long backfill,
        long delay,
        boolean acceptsPartial) {

    /**
     * One query.
     *
     * @param measure its name on the slabs' last axis. It is empty if the query is the only one, and there is no such axis.
     * @param unit may be empty
     */
    public record Query(String measure, String promql, String unit) {}

    /** Says whether the slabs' last axis has a position for each query. */
    public boolean hasMeasures() {
        return !queries.get(0).measure().isEmpty();
    }

    /** Returns how a message names one of the source's options: as a key of the file, or as a flag. */
    public String option(String key) {
        return name.isEmpty() ? "--" + key : "\"" + key + "\"";
    }
}

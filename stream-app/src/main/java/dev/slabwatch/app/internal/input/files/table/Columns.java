package dev.slabwatch.app.internal.input.files.table;

import dev.slabwatch.app.internal.config.Aggregate;
import dev.slabwatch.app.internal.config.Condition;
import dev.slabwatch.app.internal.config.MeasureList;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.data.Slab;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the user has said of a table's columns, each by its header or its number from 1.
 *
 * @param axes empty for the wide form, unless there are measures
 * @param where leaves out the rows for which it does not hold
 * @param foldCase whether names on an axis are put in lower case
 */
public record Columns(
        Optional<String> time,
        List<String> axes,
        Optional<String> value,
        Optional<Aggregate> aggregate,
        Optional<MeasureList> measures,
        Optional<Condition> where,
        boolean foldCase,
        List<String> ignore) {
    public static final Columns UNSTATED = new Columns(
            Optional.empty(),
            List.of(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            false,
            List.of());

    public Columns {
        if (axes.size() > Slab.MAX_AXES) {
            throw Failure.badInput("--axes names " + axes.size() + " columns, but a slab has one to three axes");
        }
        if (measures.isPresent() && (axes.size() == Slab.MAX_AXES || value.isPresent() || aggregate.isPresent())) {
            throw Failure.badInput(
                    "--measures is the slabs' last axis, so it goes with two --axes at most, and not with --value or --aggregate");
        }
        if (where.isPresent() && axes.isEmpty() && measures.isEmpty()) {
            throw Failure.badInput("--where is for a table with a row for each event, and needs --axes or --measures");
        }
        if (axes.isEmpty() && (value.isPresent() || aggregate.isPresent() || foldCase)) {
            throw Failure.badInput(
                    "--value, --aggregate and --fold-case need --axes, the columns that name a row's cell");
        }
        if ((!axes.isEmpty() || measures.isPresent()) && time.isEmpty()) {
            throw Failure.badInput(
                    (axes.isEmpty() ? "--measures" : "--axes") + " needs --time, the column that holds a row's time");
        }
        if (value.isEmpty() && !aggregate.orElse(Aggregate.SUM).adds()) {
            throw Failure.badInput("--aggregate mean, max, min and last need --value, the column of numbers");
        }
    }

    /** Says whether each row is an event, as against a slab. */
    public boolean areOfEvents() {
        return !axes.isEmpty() || measures.isPresent();
    }

    /** Returns every column that a flag names. */
    List<String> named() {
        return Stream.of(time.stream(), axes.stream(), value.stream(), ignore.stream())
                .flatMap(names -> names)
                .toList();
    }
}

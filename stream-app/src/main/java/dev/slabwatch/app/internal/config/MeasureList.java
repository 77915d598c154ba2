package dev.slabwatch.app.internal.config;

import dev.slabwatch.model.settings.SettingException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What is made from the events of each cell.
 *
 * @param text as the user wrote it. It is empty if there is just one aggregate, and the slabs have no axis of measures.
 */
public record MeasureList(String text, List<EventMeasure> all) {
    /** The name of a slab's last axis, where each position is a measure. */
    public static final String AXIS = "measure";

    /** With no more than this many, a cell's totals fit in one entry of the store. */
    private static final int MOST = 32;

    /** A measure's text is its name in a slab, whose names have a limit. */
    private static final int LONGEST_NAME = 1000;

    private static final Pattern TOKEN = Pattern.compile("'[^']*'|\"[^\"]*\"|`[^`]*`|[(),]");

    /** Returns the single aggregate of a field, which is empty if each event counts as 1. */
    public static MeasureList of(Aggregate aggregate, String field) {
        return new MeasureList(
                "", List.of(new EventMeasure("", aggregate, OptionalDouble.empty(), field, Condition.ALWAYS)));
    }

    /** Reads measures with commas between them, or throws {@link SettingException}. */
    public static MeasureList parse(String text) {
        List<EventMeasure> all = new ArrayList<>();
        int start = 0;
        int depth = 0;
        for (Matcher token = TOKEN.matcher(text); token.find(); ) {
            depth += token.group().equals("(") ? 1 : token.group().equals(")") ? -1 : 0;
            if (depth == 0 && token.group().equals(",")) {
                all.add(EventMeasure.parse(text.substring(start, token.start())));
                start = token.end();
            }
        }
        all.add(EventMeasure.parse(text.substring(start)));
        List<String> names = all.stream().map(EventMeasure::name).toList();
        if (names.size() > MOST
                || Set.copyOf(names).size() < names.size()
                || names.stream().anyMatch(name -> name.length() > LONGEST_NAME)) {
            throw new SettingException("there may be up to " + MOST + " measures, all different, of up to "
                    + LONGEST_NAME + " characters each");
        }
        return new MeasureList(String.join(",", names), List.copyOf(all));
    }

    /** Says whether the slabs' last axis has a position for each measure. */
    public boolean isAxis() {
        return !text.isEmpty();
    }

    public List<String> names() {
        return all.stream().map(EventMeasure::name).toList();
    }

    /** Returns the names of a slab's axes, given those of the axes that name its cells. */
    public List<String> axisNames(List<String> ofCells) {
        return isAxis() ? Stream.concat(ofCells.stream(), Stream.of(AXIS)).toList() : ofCells;
    }

    /** Says whether every measure is zero in a cell with no event. */
    public boolean allAdd() {
        return all.stream().allMatch(measure -> measure.aggregate().adds());
    }

    /** Says whether any measure keeps its value through intervals with no event. */
    public boolean anyStands() {
        return all.stream().anyMatch(measure -> measure.aggregate() == Aggregate.LAST);
    }

    /**
     * Says whether a slab must list the cells of earlier intervals. That is so if a value stands, and if some measures of a cell
     * with no event are zero while others are missing, which a slab cannot say by leaving the cell out.
     */
    public boolean carriesOver() {
        return anyStands()
                || (!allAdd()
                        && all.stream().anyMatch(measure -> measure.aggregate().adds()));
    }
}

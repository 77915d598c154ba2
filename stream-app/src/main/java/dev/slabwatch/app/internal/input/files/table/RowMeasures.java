package dev.slabwatch.app.internal.input.files.table;

import dev.slabwatch.app.internal.config.Aggregate;
import dev.slabwatch.app.internal.config.Condition;
import dev.slabwatch.app.internal.config.EventMeasure;
import dev.slabwatch.app.internal.config.MeasureList;
import dev.slabwatch.model.data.Slab;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;

/** Finds what each row of a table gives to each measure, and whether it is wanted at all. */
final class RowMeasures {
    final MeasureList list;

    private final Table table;
    private final Condition where;
    private final NumberColumns numbers = new NumberColumns();

    /** The column of each field that a measure or a condition names. */
    private final Map<String, Integer> columns = new HashMap<>();

    private final Set<Integer> numeric = new TreeSet<>();

    /** Fails if the table lacks one of the columns. */
    RowMeasures(Table table, Columns given) {
        this.table = table;
        this.list = given.measures()
                .orElseGet(() -> MeasureList.of(
                        given.aggregate().orElse(Aggregate.SUM), given.value().orElse("")));
        this.where = given.where().orElse(Condition.ALWAYS);
        find("--where", where.fields(), where.numbers());
        for (EventMeasure measure : list.all()) {
            Set<String> own = measure.field().isEmpty() ? Set.of() : Set.of(measure.field());
            find(list.isAxis() ? "--measures" : "--value", own, own);
            find("--measures", measure.condition().fields(), measure.condition().numbers());
        }
    }

    /** Takes a row in, to learn how its numbers are written. */
    void see(Row row) {
        numeric.forEach(column -> numbers.see(table, row, column));
    }

    void settle(TableRequest request) {
        numbers.settle(request, table.delimiter());
    }

    boolean wants(Row row) {
        return where.holdsFor(fields(row));
    }

    /** Returns the row's value for each measure that it counts in, or throws {@link BadRow}. */
    List<OptionalDouble> values(Row row) {
        Condition.Fields fields = fields(row);
        List<OptionalDouble> values = new ArrayList<>();
        for (EventMeasure measure : list.all()) {
            boolean holds = measure.condition().holdsFor(fields);
            double value = !holds || measure.field().isEmpty() ? 1 : numbers.read(table, row, column(measure.field()));
            boolean counts = holds && (!Double.isNaN(value) || measure.aggregate() == Aggregate.LAST);
            values.add(counts ? OptionalDouble.of(value) : OptionalDouble.empty());
        }
        return values;
    }

    /** Returns the place of the value of a single aggregate. */
    String placeOfValue(Row row) {
        return table.place(row, column(list.all().get(0).field()));
    }

    /** Returns the unit of each position on the last axis of a slab, or none if they are all plain numbers. */
    List<String> units(Slab slab) {
        Map<String, String> byName = new HashMap<>();
        list.all()
                .forEach(measure -> byName.put(
                        measure.name(),
                        measure.field().isEmpty() || measure.aggregate() == Aggregate.COUNT
                                ? ""
                                : numbers.unit(column(measure.field()))));
        List<String> units = slab.names().get(slab.shape().axes() - 1).stream()
                .map(name -> byName.getOrDefault(list.isAxis() ? name : "", ""))
                .toList();
        return units.stream().allMatch(String::isEmpty) ? List.of() : units;
    }

    private void find(String flag, Set<String> fields, Set<String> asNumbers) {
        fields.forEach(field -> columns.put(field, table.column(flag, field)));
        asNumbers.forEach(field -> numeric.add(column(field)));
    }

    private int column(String field) {
        return Objects.requireNonNull(columns.get(field));
    }

    private Condition.Fields fields(Row row) {
        return new Condition.Fields() {
            @Override
            public Optional<String> text(String field) {
                return Optional.of(row.cell(column(field))).filter(cell -> !cell.isEmpty());
            }

            @Override
            public double number(String field) {
                try {
                    return numbers.read(table, row, column(field));
                } catch (BadRow notANumber) {
                    return Double.NaN;
                }
            }
        };
    }
}

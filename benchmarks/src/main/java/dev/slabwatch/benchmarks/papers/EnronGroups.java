package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.app.internal.decompose.stack.Transform;
import dev.slabwatch.app.internal.input.files.ReadOptions;
import dev.slabwatch.app.internal.input.files.spelling.Spelling;
import dev.slabwatch.app.internal.input.files.table.Columns;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.benchmarks.accuracy.Recording;
import dev.slabwatch.model.Decomposition;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** IRALS, section 7.4: groups of people in 44 months of Enron's e-mail, and the months of its collapse. */
final class EnronGroups {
    private static final YearMonth FIRST = YearMonth.of(1998, 11);
    private static final List<YearMonth> CRISIS = List.of(YearMonth.of(2001, 10), YearMonth.of(2001, 11));
    private static final Recipe RECIPE = new Recipe(
            "method=irals irals-start=als non-negative=all sparse=rows:0.065 ridge=time:0.001,columns:0.001",
            5,
            3,
            1000);
    private static final ReadOptions BY_MONTH = new ReadOptions(
            Optional.empty(),
            new ReadOptions.Timing(
                    Optional.empty(), Optional.of("1mo"), Optional.of("1998-11-01"), Optional.of("2002-07-01")),
            new Columns(
                    Optional.of("time"),
                    List.of("from", "to"),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty(),
                    false,
                    List.of()),
            Spelling.UNSTATED,
            Optional.empty());

    private EnronGroups() {}

    static PaperReport report(Path file) {
        List<Slab> months = Recording.read(file, BY_MONTH);
        List<String> people = months.stream()
                .flatMap(month -> month.names().stream())
                .flatMap(List::stream)
                .distinct()
                .sorted()
                .toList();
        float[][] slabs =
                months.stream().map(month -> compressed(month, people)).toArray(float[][]::new);
        Decomposition result = RECIPE.decompose(Tensor.of(Shape.of(people.size(), people.size()), slabs));
        double[] weights = result.weights();
        List<Integer> lowest = PaperReport.lowest(weights);
        PaperReport report = new PaperReport().table("Lowest weights", "Weight");
        for (int t : lowest) {
            YearMonth month = FIRST.plusMonths(t);
            report.row(
                    PaperReport.judged(month.toString(), CRISIS.contains(month) == (lowest.indexOf(t) < CRISIS.size())),
                    PaperReport.fixed(weights[t], 3));
        }
        double[][] senders = result.fit().model().factors().get(1);
        double[][] groups = Matrices.transpose(senders);
        double[][] activity = Matrices.transpose(result.fit().model().loadings());
        report.table("Group", "Busiest month", "Size", "Senders, the strongest first");
        for (int r = 0; r < groups.length; r++) {
            List<String> members = positive(groups[r]).stream()
                    .map(person -> Terminal.escape(people.get(person)))
                    .toList();
            String busiest = positive(activity[r]).stream()
                    .findFirst()
                    .map(t -> FIRST.plusMonths(t).toString())
                    .orElse("–");
            report.row("" + (r + 1), busiest, "" + members.size(), String.join(", ", members));
        }
        long covered = Arrays.stream(senders)
                .filter(person -> !positive(person).isEmpty())
                .count();
        return report.line("The groups cover " + covered + " of " + people.size() + " people, over " + months.size()
                + " months. Settings: " + RECIPE.text() + ".");
    }

    /** Returns a month's counts among all the people, with each count x above zero as log₂ x + 1. */
    private static float[] compressed(Slab month, List<String> people) {
        float[] slab = new float[people.size() * people.size()];
        double[] counts = month.toArray();
        for (int k = 0; k < counts.length; k++) {
            if (counts[k] > 0) {
                int[] index = month.shape().index(k);
                int from = people.indexOf(month.names().get(0).get(index[0]));
                int to = people.indexOf(month.names().get(1).get(index[1]));
                slab[from * people.size() + to] = (float) Transform.LOG2.apply(counts[k]);
            }
        }
        return slab;
    }

    /** Returns the positions of the positive values, the largest first. */
    private static List<Integer> positive(double[] values) {
        return IntStream.range(0, values.length)
                .filter(i -> values[i] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -values[i]))
                .toList();
    }
}

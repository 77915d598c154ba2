package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Runs;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Verdict;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Verdicts on a stream of four cells, for testing how they are scored. */
final class MadeVerdicts {
    private MadeVerdicts() {}

    /** Returns 1,000 verdicts, of which the chosen ones alert. All list this cell as an outlier. */
    static List<Verdict> alerting(int cell, IntPredicate alerts) {
        Finding finding = new Finding(
                1,
                2,
                1,
                List.of(),
                List.of(new Finding.Outlier(List.of(cell), List.of(), 9, 1, 8)),
                Runs.ofCells(cell));
        return IntStream.range(0, 1000)
                .mapToObj(t -> new Verdict(
                        t,
                        t,
                        Optional.empty(),
                        alerts.test(t) ? Verdict.Status.ALERT : Verdict.Status.NORMAL,
                        Shape.of(4),
                        Optional.of(finding),
                        OptionalLong.empty(),
                        Set.of()))
                .toList();
    }
}

package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.app.internal.backtest.labels.AveragePrecision;
import dev.slabwatch.app.internal.failure.Failure;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A data set's incidents, and the scoring of a detector against them. Arrays and sets are indexed by seq.
 *
 * @param incidents each incident's cells by its seq; an incident that lists none counts for its slab only
 * @param first the first seq that is scored
 */
record PlantedLabels(Map<Integer, BitSet> incidents, int first, int slabs) {
    /** Reads a CSV file with the columns {@code seq} and {@code cells}. */
    static PlantedLabels read(Path file, int first, int slabs) {
        Map<Integer, BitSet> incidents = new HashMap<>();
        try {
            CsvRows.read(file)
                    .forEach(row -> incidents.put(Integer.parseInt(row.getOrDefault("seq", "")), CsvRows.cells(row)));
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
            throw Failure.badInput(file + " needs whole numbers under seq and cells: " + e.getMessage());
        }
        if (incidents.keySet().stream().anyMatch(seq -> seq < 0 || seq >= slabs)) {
            throw Failure.badInput(file + " labels a slab outside the " + slabs + " that there are");
        }
        if (incidents.keySet().stream().noneMatch(seq -> seq >= first)) {
            throw Failure.badInput(file + " labels no slab from " + first + " on, where scoring starts");
        }
        return new PlantedLabels(incidents, first, slabs);
    }

    /** Ties rank the incidents last, so a saturated score gains nothing. */
    double averagePrecision(double[] scores) {
        AveragePrecision precision =
                new AveragePrecision(seqs(true).mapToDouble(seq -> scores[seq]).toArray());
        seqs(false).forEach(seq -> precision.addOther(scores[seq]));
        return precision.value();
    }

    double recall(BitSet alerts) {
        return (double) seqs(true).filter(alerts::get).count() / seqs(true).count();
    }

    double otherAlertRate(BitSet alerts) {
        return (double) seqs(false).filter(alerts::get).count() / seqs(false).count();
    }

    /** Returns the alerts of the threshold that, with hindsight, finds most while alerting on this share of others. */
    BitSet bestAlerts(double[] scores, double otherShare) {
        long allowed = (long) (otherShare * seqs(false).count());
        BitSet alerts = new BitSet();
        for (int seq : ranked(scores)) {
            if (!incidents.containsKey(seq) && --allowed < 0) {
                break;
            }
            alerts.set(seq);
        }
        return alerts;
    }

    /** Returns the F1 of flagged cells, over the incidents that list theirs. */
    double cellF1(List<BitSet> flagged) {
        Overlap overlap = new Overlap();
        incidents.forEach((seq, cells) -> {
            if (!cells.isEmpty()) {
                overlap.add(flagged.get(seq), cells);
            }
        });
        return overlap.f1();
    }

    private IntStream seqs(boolean incident) {
        return IntStream.range(first, slabs).filter(seq -> incidents.containsKey(seq) == incident);
    }

    private List<Integer> ranked(double[] scores) {
        return IntStream.range(first, slabs)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(seq -> -scores[seq]).thenComparing(incidents::containsKey))
                .toList();
    }
}

package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.app.internal.backtest.labels.AveragePrecision;
import dev.slabwatch.app.internal.backtest.labels.FalseIncidents;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.ReadOptions;
import dev.slabwatch.benchmarks.peers.AlertingPeer;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.Settings;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A recorded stream with real, labelled incidents.
 *
 * @param first the first slab that is scored
 */
record RealStream(List<Slab> slabs, List<Incident> incidents, int first) {
    /** Any Monday will do, since the recordings have no dates. */
    private static final String START = "2026-01-05";

    /** The slabs of one incident, both ends included, and its guilty cells if they are known. */
    record Incident(int from, int to, BitSet cells) {}

    /** Reads the stream that a row of a folder's {@code streams.csv} describes. */
    static RealStream read(Path folder, Map<String, String> row) {
        ReadOptions plain = ReadOptions.DEFAULTS;
        ReadOptions.Timing timing = new ReadOptions.Timing(
                Optional.of(START), Optional.ofNullable(row.get("every")), Optional.empty(), Optional.empty());
        List<Slab> slabs = Recording.read(
                folder.resolve(row.getOrDefault("file", "")),
                new ReadOptions(plain.format(), timing, plain.columns(), plain.spelling(), plain.frameLength()));
        Path labels = folder.resolve(row.get("name") + ".labels.csv");
        try {
            List<Incident> incidents = CsvRows.read(labels).stream()
                    .map(label -> new Incident(
                            Integer.parseInt(label.getOrDefault("from_seq", "")),
                            Integer.parseInt(label.getOrDefault("to_seq", "")),
                            CsvRows.cells(label)))
                    .toList();
            if (incidents.stream()
                    .anyMatch(incident ->
                            incident.from() < 0 || incident.to() < incident.from() || incident.to() >= slabs.size())) {
                throw Failure.badInput(labels + " has a range that is not among the " + slabs.size() + " slabs");
            }
            return new RealStream(slabs, incidents, Integer.parseUnsignedInt(row.getOrDefault("score_from", "")));
        } catch (NumberFormatException e) {
            throw Failure.badInput(
                    folder + " needs whole numbers under score_from, from_seq, to_seq and cells: " + e.getMessage());
        }
    }

    /**
     * Returns this stream without its first slabs, none of which may be scored. The same slabs are scored as before.
     */
    RealStream without(int skipped) {
        if (skipped > first) {
            throw Failure.badInput(
                    "--later-starts would skip " + skipped + " slabs of a stream that is scored from slab " + first);
        }
        return new RealStream(
                slabs.subList(skipped, slabs.size()),
                incidents.stream()
                        .filter(incident -> incident.to() >= skipped)
                        .map(incident -> new Incident(
                                Math.max(0, incident.from() - skipped), incident.to() - skipped, incident.cells()))
                        .toList(),
                first - skipped);
    }

    boolean isSparse() {
        return slabs.stream().anyMatch(slab -> slab.cells() instanceof Cells.Sparse);
    }

    List<Verdict> verdicts(Settings settings) {
        return slabs.stream().map(new Detector(settings)::judge).toList();
    }

    Figures figures(List<Verdict> verdicts) {
        BitSet alerts = new BitSet();
        IntStream.range(0, verdicts.size())
                .filter(t -> verdicts.get(t).status() == Verdict.Status.ALERT)
                .forEach(alerts::set);
        return figures(new AlertingPeer.Judged(
                verdicts.stream()
                        .mapToDouble(
                                verdict -> verdict.finding().map(Finding::score).orElse(0.0))
                        .toArray(),
                alerts));
    }

    /** Runs a peer. It cannot take a large graph, so it gets the number of edges in each slab of one. */
    Figures figures(AlertingPeer peer) {
        return figures(peer.judge(
                slabs.stream()
                        .map(slab -> slab.cells() instanceof Cells.Sparse sparse
                                ? new double[] {sparse.cells().length}
                                : slab.toArray())
                        .toList(),
                first));
    }

    /**
     * Returns the share of the caught incidents with known cells whose first alert lists one of them first, or NaN if
     * there are none.
     */
    double blame(List<Verdict> verdicts) {
        return incidents.stream()
                .filter(incident -> !incident.cells().isEmpty())
                .flatMap(incident -> verdicts.subList(incident.from(), incident.to() + 1).stream()
                        .filter(verdict -> verdict.status() == Verdict.Status.ALERT)
                        .limit(1)
                        .map(alert -> alert.finding().orElseThrow().outliers().stream()
                                .limit(1)
                                .anyMatch(worst ->
                                        incident.cells().get(worst.index().get(0)))))
                .mapToInt(right -> right ? 1 : 0)
                .average()
                .orElse(Double.NaN);
    }

    Figures figures(AlertingPeer.Judged judged) {
        BitSet labelled = labelled();
        labelled.clear(0, first);
        AveragePrecision precision = new AveragePrecision(
                labelled.stream().mapToDouble(t -> judged.scores()[t]).toArray());
        FalseIncidents falseIncidents = new FalseIncidents();
        int otherAlerts = 0;
        for (int t = first; t < judged.scores().length; t++) {
            falseIncidents.add(judged.alerts().get(t), labelled.get(t));
            if (!labelled.get(t)) {
                precision.addOther(judged.scores()[t]);
                otherAlerts += judged.alerts().get(t) ? 1 : 0;
            }
        }
        double scored = judged.scores().length - first;
        return new Figures(Map.ofEntries(
                Map.entry(Measure.AVERAGE_PRECISION, precision.value()),
                Map.entry(Measure.CAUGHT, caught(labelled, judged.alerts())),
                Map.entry(Measure.FALSE_INCIDENTS, 1000 * (double) falseIncidents.count() / scored),
                Map.entry(Measure.OTHER_ALERTS, otherAlerts / (scored - labelled.cardinality()))));
    }

    /** Returns the scored slabs' scores over their thresholds. A slab that was not judged counts as 0. */
    EqualNoise.Scored scored(List<Verdict> verdicts) {
        return new EqualNoise.Scored(
                verdicts.stream()
                        .skip(first)
                        .mapToDouble(verdict -> verdict.finding()
                                .map(finding -> finding.score() / finding.threshold())
                                .orElse(0.0))
                        .toArray(),
                labelled().get(first, Math.max(first, slabs.size())));
    }

    /** Returns the slabs of all incidents, whether they are scored or not. */
    BitSet labelled() {
        BitSet labelled = new BitSet();
        incidents.forEach(incident -> labelled.set(incident.from(), incident.to() + 1));
        return labelled;
    }

    /** Returns the share of the runs of labelled slabs that have an alert, or NaN if there are none. */
    static double caught(BitSet labelled, BitSet alerts) {
        return labelled.stream()
                .filter(t -> t == 0 || !labelled.get(t - 1))
                .map(start -> alerts.get(start, labelled.nextClearBit(start)).isEmpty() ? 0 : 1)
                .average()
                .orElse(Double.NaN);
    }
}

package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** An array of slabs whose incidents are known. */
record LabelledTrial(String name, Path array, Path labelsFile, List<Rival> rivals) implements RecordedTrial {
    private static final int FIRST_SCORED = 150;
    private static final double OTHER_ALERTS = 0.012;

    /** Returns the trial if this is {@code NAME.npy}, with {@code NAME.labels.csv} beside it. */
    static Optional<RecordedTrial> at(Path file, List<Rival> rivals) {
        String name = file.getFileName().toString().replaceFirst("\\.npy$", "");
        Path labels = file.resolveSibling(name + ".labels.csv");
        return file.toString().endsWith(".npy") && Files.exists(labels)
                ? Optional.of(new LabelledTrial(name, file, labels, rivals))
                : Optional.empty();
    }

    @Override
    public List<AccuracyRow> run(Function<Slab, Verdict> detector) {
        List<Slab> slabs = Recording.read(array);
        PlantedLabels labels = PlantedLabels.read(labelsFile, FIRST_SCORED, slabs.size());
        double[] scores = new double[slabs.size()];
        BitSet alerts = new BitSet();
        List<BitSet> flagged = new ArrayList<>();
        for (int t = 0; t < scores.length; t++) {
            Verdict verdict = detector.apply(slabs.get(t));
            scores[t] = verdict.finding().map(Finding::score).orElse(0.0);
            alerts.set(t, verdict.status() == Verdict.Status.ALERT);
            flagged.add(Recording.flagged(verdict));
        }
        List<double[]> peerScores =
                rivals.stream().map(rival -> rival.scores(slabs)).toList();
        List<BitSet> peerAlerts = peerScores.stream()
                .map(peer -> labels.bestAlerts(peer, OTHER_ALERTS))
                .toList();
        boolean listsCells = labels.incidents().values().stream().anyMatch(cells -> !cells.isEmpty());
        return List.of(
                row(
                        "Average precision",
                        AccuracyRow.Target.atLeast(0.88),
                        labels::averagePrecision,
                        scores,
                        peerScores),
                row("Recall", AccuracyRow.Target.NONE, labels::recall, alerts, peerAlerts),
                row(
                        "Alerts on other slabs",
                        AccuracyRow.Target.atMost(OTHER_ALERTS),
                        labels::otherAlertRate,
                        alerts,
                        peerAlerts),
                new AccuracyRow(
                        name,
                        "F1 of flagged cells",
                        listsCells ? AccuracyRow.Target.atLeast(0.8) : AccuracyRow.Target.NONE,
                        labels.cellF1(flagged)));
    }

    private <T> AccuracyRow row(
            String title, AccuracyRow.Target target, Function<T, Double> measure, T ours, List<T> peers) {
        return new AccuracyRow(
                name,
                title,
                target,
                measure.apply(ours),
                peers.stream().map(measure).toList());
    }
}

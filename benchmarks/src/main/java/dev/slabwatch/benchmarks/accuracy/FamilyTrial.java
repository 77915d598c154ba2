package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.benchmarks.accuracy.AccuracyRow.Target;
import dev.slabwatch.benchmarks.accuracy.RealStream.Result;
import dev.slabwatch.benchmarks.peers.AlertingPeer;
import dev.slabwatch.benchmarks.peers.FrozenZScore;
import dev.slabwatch.benchmarks.peers.ThresholdedForest;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A folder of streams with real incidents, which its {@code streams.csv} lists. Each figure is the mean over the
 * streams.
 *
 * @param laterStarts if it is above 0, each stream is run this many times, each starting a few slabs later. One changed
 *     alert changes all that is learned after it, so the mean of such runs is steadier than any one of them.
 */
record FamilyTrial(Path folder, List<AlertingPeer> peers, int laterStarts) implements Trial {
    static final List<String> PEER_TITLES = List.of("Thresholded Random Cut Forest", "Frozen z-score");
    static final List<AlertingPeer> PEERS = List.of(new ThresholdedForest(), new FrozenZScore());

    /** What is aimed for on the families that the manual reports. */
    private static final Map<String, Result> TARGETS = Map.of(
            "servers",
            new Result(0.42, 0.75, 2, 0.02),
            "machines",
            new Result(0.40, 0.80, 2, 0.02),
            "services",
            new Result(0.45, 0.90, 2, 0.02),
            "series",
            new Result(0.30, 0.76, 2, 0.02),
            "network",
            new Result(0.40, 0.40, 2, 0.03));

    /**
     * What {@code --check} holds them to: the figures that are reached, less the margin by which another processor's
     * rounding moves them.
     */
    private static final Map<String, Result> HELD = Map.of(
            "servers",
            new Result(0.42, 0.75, 2, 0.03),
            "machines",
            new Result(0.36, 0.55, 2, 0.02),
            "services",
            new Result(0.52, 0.83, 2.4, 0.02),
            "series",
            new Result(0.27, 0.72, 2.4, 0.02),
            "network",
            new Result(0.55, 0.55, 3, 0.03));

    /**
     * Some streams of this family have a daily job that is labelled as an incident. It is a routine at default
     * settings, so the share caught is also measured without routines.
     */
    private static final String LABELS_ROUTINES = "machines";

    private static final double CAUGHT_WITHOUT_ROUTINES = 0.72;

    private static final String RARER_RATE = "0.0002";

    /** The distance between later starts. It is odd, so that each moves the edges of the detector's blocks. */
    private static final int SLABS_PER_START = 9;

    /** One stream's results. */
    private record Outcome(
            int scored, Result ours, double blame, Result rarer, double caughtWithoutRoutines, List<Result> peers) {}

    /** Returns the trial if this folder has a {@code streams.csv}. */
    static Optional<FamilyTrial> at(Path folder, List<AlertingPeer> peers, int laterStarts) {
        return Files.exists(folder.resolve("streams.csv"))
                ? Optional.of(new FamilyTrial(folder, peers, laterStarts))
                : Optional.empty();
    }

    @Override
    public List<AccuracyRow> run() {
        List<Outcome> outcomes = CsvRows.read(folder.resolve("streams.csv")).parallelStream()
                .flatMap(row -> starts(RealStream.read(folder, row)))
                .map(this::outcome)
                .toList();
        AccuracyRow falseIncidents =
                row("False incidents per 1,000 slabs", Target::atMost, Result::falseIncidents, outcomes);
        // One false incident cannot be halved, so a family with so few slabs may keep it.
        double belowTwoIncidents =
                1.5 * 1000 / outcomes.stream().mapToInt(Outcome::scored).sum();
        List<AccuracyRow> rows = new ArrayList<>(List.of(
                row("Average precision", Target::atLeast, Result::averagePrecision, outcomes),
                row("Incidents caught", Target::atLeast, Result::caught, outcomes),
                falseIncidents,
                new AccuracyRow(
                        name(),
                        "The same at rate " + RARER_RATE,
                        Target.atMost(falseIncidents.ours() / 3),
                        Target.atMost(Math.max(falseIncidents.ours() / 2, belowTwoIncidents)),
                        mean(outcomes, outcome -> outcome.rarer().falseIncidents()),
                        List.of()),
                row("Alerts on other slabs", Target::atMost, Result::otherAlerts, outcomes)));
        if (name().equals(LABELS_ROUTINES)) {
            rows.add(new AccuracyRow(
                    name(),
                    "Incidents caught with `period=none`",
                    Target.atLeast(0.8),
                    Target.atLeast(CAUGHT_WITHOUT_ROUTINES),
                    mean(outcomes, Outcome::caughtWithoutRoutines),
                    List.of()));
        }
        double blame = mean(outcomes, Outcome::blame);
        if (!Double.isNaN(blame)) {
            rows.add(new AccuracyRow(name(), "A guilty cell is listed first", Target.atLeast(0.75), blame));
        }
        return rows;
    }

    private Stream<RealStream> starts(RealStream stream) {
        return laterStarts == 0
                ? Stream.of(stream)
                : IntStream.rangeClosed(1, laterStarts).mapToObj(n -> stream.without(n * SLABS_PER_START));
    }

    private Outcome outcome(RealStream stream) {
        Settings defaults = DetectorSettings.defaults();
        List<Verdict> verdicts = stream.verdicts(defaults);
        return new Outcome(
                verdicts.size() - stream.first(),
                stream.result(verdicts),
                stream.blame(verdicts),
                stream.result(stream.verdicts(defaults.with(DetectorSettings.FALSE_ALARM_RATE.name(), RARER_RATE))),
                name().equals(LABELS_ROUTINES)
                        ? stream.result(stream.verdicts(defaults.with(DetectorSettings.PERIOD.name(), "none")))
                                .caught()
                        : Double.NaN,
                peers.stream().map(stream::result).toList());
    }

    private AccuracyRow row(
            String title, Function<Double, Target> bound, ToDoubleFunction<Result> measure, List<Outcome> outcomes) {
        Function<Map<String, Result>, Target> lookUp = table -> Optional.ofNullable(table.get(name()))
                .map(result -> bound.apply(measure.applyAsDouble(result)))
                .orElse(Target.NONE);
        return new AccuracyRow(
                name(),
                title,
                lookUp.apply(TARGETS),
                lookUp.apply(HELD),
                mean(outcomes, outcome -> measure.applyAsDouble(outcome.ours())),
                IntStream.range(0, peers.size())
                        .mapToObj(n -> mean(
                                outcomes,
                                outcome -> measure.applyAsDouble(outcome.peers().get(n))))
                        .toList());
    }

    private String name() {
        return folder.getFileName().toString();
    }

    private static double mean(List<Outcome> outcomes, ToDoubleFunction<Outcome> figure) {
        return outcomes.stream()
                .mapToDouble(figure)
                .filter(value -> !Double.isNaN(value))
                .average()
                .orElse(Double.NaN);
    }
}

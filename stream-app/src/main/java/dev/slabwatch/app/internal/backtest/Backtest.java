package dev.slabwatch.app.internal.backtest;

import dev.slabwatch.app.internal.backtest.drill.Drills;
import dev.slabwatch.app.internal.backtest.labels.Evaluation;
import dev.slabwatch.app.internal.backtest.labels.Truth;
import dev.slabwatch.app.internal.backtest.sweep.Disagreements;
import dev.slabwatch.app.internal.backtest.sweep.Ranking;
import dev.slabwatch.app.internal.backtest.sweep.Sweep;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.decompose.OutputFolder;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.page.Report;
import dev.slabwatch.app.internal.text.Progress;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.Detector;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Judges a history as the service would, under one or more combinations of settings, and writes the results to a
 * folder.
 */
public final class Backtest {
    private static final String VERDICTS = "verdicts.jsonl";
    private static final String INCIDENTS = "incidents.jsonl";
    private static final String SUMMARY = "summary.json";
    private static final String REPORT = "report.html";
    private static final String BEST = "best.yaml";
    private static final String DISAGREEMENTS = "disagreements.jsonl";

    /**
     * What the user is told at the end, safe to print.
     *
     * @param table a sweep's results
     * @param lines what was found, and where it is
     */
    public record Outcome(List<String> table, List<String> lines, Path verdicts) {}

    private final List<Sweep.Combination> combinations;
    private final Optional<Truth> truth;
    private final Optional<Drills> drills;
    private final List<Order> orders;
    private final Path folder;
    private final Progress progress;
    private final boolean isSweep;
    private final List<Run> runs = new ArrayList<>();
    private long steps;

    public Backtest(
            List<Sweep.Combination> combinations,
            Optional<Truth> truth,
            Optional<Drills> drills,
            List<Order> orders,
            Path folder,
            Progress progress) {
        this.drills = drills;
        this.orders = orders;
        this.combinations = combinations;
        this.truth = truth;
        this.folder = folder;
        this.progress = progress;
        isSweep = !combinations.get(0).swept().isEmpty();
    }

    /** What the service would dead-letter is reported and skipped. Call it once. */
    @SuppressWarnings("try")
    public Outcome run(BacktestInput history) {
        if (!OutputFolder.previous(folder).isEmpty()) {
            throw Failure.badInput(
                    folder + " holds the results of decompose, whose summary.json would be lost; give another --out");
        }
        progress.say("kernels: " + Detector.kernels());
        try (Staging staging = new Staging(folder);
                Closeable closing = this::closeRuns) {
            for (Sweep.Combination settings : combinations) {
                int number = runs.size() + 1;
                runs.add(new Run(number, settings, truth, orders, staging, number == 1 ? progress::say : line -> {}));
            }
            List<String> disputes = List.of();
            if (isSweep) {
                try (Disagreements disagreements = new Disagreements(staging.file(DISAGREEMENTS), runs.size())) {
                    judge(history, Optional.of(disagreements));
                    disputes = disagreements.inWords();
                }
            } else {
                judge(history, Optional.empty());
            }
            return conclude(history, staging, disputes);
        } catch (IOException | UncheckedIOException e) {
            throw Failure.of("cannot write to " + folder, e);
        }
    }

    private void judge(BacktestInput history, Optional<Disagreements> disagreements) {
        int threads = combinations
                .get(0)
                .config()
                .get(ServiceSettings.THREADS)
                .orElse(Runtime.getRuntime().availableProcessors());
        List<Order> unmatched = new ArrayList<>(orders);
        Set<String> streams = new HashSet<>();
        try (Workers workers = new Workers(runs, threads, disagreements)) {
            history.play(step -> {
                workers.add(step);
                if (step instanceof InputItem.Judge judge && !unmatched.isEmpty() && streams.add(judge.stream())) {
                    unmatched.removeIf(order -> order.streams().test(judge.stream()));
                }
                if (step instanceof InputItem.Judge judge) {
                    drills.ifPresent(own -> own.add(judge.stream(), judge.slab(), judge.receivedAt()));
                }
                if (step instanceof InputItem.Judge && ++steps % 8 == 1) {
                    OptionalDouble share = history.shareDone();
                    progress.show((share.isPresent() ? (int) (100 * share.getAsDouble()) + "%, " : "")
                            + Terminal.count(steps, "slab")
                            + (isSweep ? " in each of " + Terminal.count(runs.size(), "run") : ""));
                }
            });
            workers.finish();
        }
        unmatched.stream()
                .map(Order::stream)
                .distinct()
                .forEach(pattern ->
                        progress.say("note: no stream matches \"" + pattern + "\", so its commands did nothing"));
    }

    private Outcome conclude(BacktestInput history, Staging staging, List<String> disputes) throws IOException {
        drills.ifPresent(own -> own.run(progress));
        progress.show("writing the results");
        List<Ranking.Result> results = new ArrayList<>();
        for (Run run : runs) {
            results.add(run.finish());
        }
        Ranking ranking = new Ranking(results);
        Run shown = runs.get(ranking.first().run() - 1);
        Optional<Evaluation> evaluation = ranking.first().evaluation();
        boolean hasBest = isSweep
                && evaluation.filter(scored -> scored.all().labelled() > 0).isPresent();
        List<String> remarks =
                new ArrayList<>(evaluation.map(Evaluation::inWords).orElse(List.of()));
        if (isSweep) {
            remarks.add((hasBest
                            ? "The results are of the best run, "
                            : "With no labelled slab to rank by, the results are of run " + shown.number + ", ")
                    + shown.settings.name() + ".");
        }
        drills.ifPresent(own -> {
            remarks.addAll(own.inWords());
            own.addTo(shown.report);
        });
        if (hasBest) {
            writeBest(shown.settings.config(), staging.file(BEST));
        }
        Files.move(shown.verdictsFile, staging.file(VERDICTS));
        Files.move(shown.incidentsFile, staging.file(INCIDENTS));
        shown.summary.write(staging.file(SUMMARY), history.notes(), json -> {
            if (evaluation.isPresent()) {
                json.writeFieldName("labels");
                evaluation.get().write(json);
            }
            if (drills.isPresent()) {
                json.writeFieldName("drill");
                drills.get().write(json);
            }
            if (isSweep) {
                json.writeFieldName("sweep");
                ranking.write(json);
            }
        });
        evaluation.ifPresent(scored -> mark(scored, shown.report));
        shown.report.headline(
                history.name(),
                Stream.concat(remarks.stream(), history.notes().stream().map(Notes.Note::message))
                        .toList());
        shown.report.write(staging.file(REPORT));
        List<String> written = staging.publish(List.of(VERDICTS, INCIDENTS, SUMMARY, BEST, DISAGREEMENTS, REPORT));
        if (shown.summary.slabs() == 0 && (history.mustHaveSlabs() || shown.summary.refused() > 0)) {
            throw Failure.badInput(
                    "no slab could be judged" + shown.summary.cause()
                            + (history.mustHaveSlabs()
                                    ? ""
                                    : "; a topic of events needs the service's event settings, and --events unless it is the events-topic"));
        }
        List<String> lines = new ArrayList<>(List.of(shown.summary.inWords()));
        remarks.forEach(line -> lines.add(Terminal.escape(line)));
        // They are not deleted, since best.yaml may be this very run's --config.
        Stream.of(BEST, DISAGREEMENTS)
                .filter(name -> !written.contains(name) && Files.exists(folder.resolve(name)))
                .forEach(name -> lines.add(Terminal.escape(folder.resolve(name) + " is left from an earlier sweep.")));
        lines.add(Terminal.escape("Wrote " + String.join(", ", written.subList(0, written.size() - 2)) + " and "
                + written.get(written.size() - 2) + " in " + folder + ". The report is " + folder.resolve(REPORT)));
        List<String> table = isSweep
                ? Stream.concat(ranking.table().stream(), hasBest ? Stream.empty() : disputes.stream())
                        .toList()
                : List.of();
        return new Outcome(table, lines, folder.resolve(VERDICTS));
    }

    private static void mark(Evaluation evaluation, Report report) {
        evaluation.incidents().stream()
                .collect(Collectors.groupingBy(
                        incident -> Run.chartName(incident.stream(), incident.life()),
                        Collectors.mapping(
                                incident -> new Report.SeqRange(
                                        incident.first().seq(), incident.last().seq()),
                                Collectors.toList())))
                .forEach(report::labels);
    }

    private static void writeBest(Config config, Path file) throws IOException {
        Files.writeString(
                file,
                "# The best settings of a sweep. Use them with --config.\n"
                        + (config.kafka().isEmpty()
                                ? ""
                                : "# Kafka's properties are left out, as they may hold passwords.\n")
                        + config.toYaml());
    }

    private void closeRuns() throws IOException {
        for (Run run : runs) {
            run.close();
        }
    }
}

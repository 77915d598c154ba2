package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.internal.backtest.Backtest;
import dev.slabwatch.app.internal.backtest.BacktestInput;
import dev.slabwatch.app.internal.backtest.drill.Drills;
import dev.slabwatch.app.internal.backtest.labels.Label;
import dev.slabwatch.app.internal.backtest.labels.LabelFile;
import dev.slabwatch.app.internal.backtest.labels.Truth;
import dev.slabwatch.app.internal.backtest.replay.Selection;
import dev.slabwatch.app.internal.backtest.replay.VerdictTopic;
import dev.slabwatch.app.internal.backtest.sweep.Sweep;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.files.spelling.Times;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.orders.OrderFile;
import dev.slabwatch.app.internal.text.Progress;
import dev.slabwatch.app.internal.text.Terminal;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "backtest",
        description = "Judges a file, a Prometheus query or a topic as the service would. See docs/backtests.md.")
final class BacktestCommand extends ConfiguredCommand {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            required = true,
            order = 1,
            description = "The folder for verdicts.jsonl, incidents.jsonl, summary.json and report.html.")
    private Path folder = Path.of("");

    @Option(
            names = "--labels",
            paramLabel = "FILE",
            order = 2,
            description = "A CSV file of known incidents to score against, with the columns seq, time, or from and to.")
    private @Nullable Path labels;

    @Option(
            names = "--score-from",
            paramLabel = "WHEN",
            order = 3,
            description = "The seq or time at which scoring starts. Default: the first verdict.")
    private @Nullable String scoreFrom;

    @Option(
            names = "--sweep",
            paramLabel = "NAME=VALUES",
            order = 4,
            description = "Tries each value, as in rank=4,8,16. Repeat it to try every combination.")
    private List<String> sweeps = new ArrayList<>();

    @Option(
            names = "--to-topic",
            paramLabel = "NAME",
            order = 15,
            description = "Also sends the verdicts to this topic, which must not be one of the service's.")
    private @Nullable String toTopic;

    @Option(
            names = "--drill",
            order = 4,
            description =
                    "Also plants outages, spikes and slow drifts in each cell, and reports the smallest that is found.")
    private boolean drill;

    @Option(
            names = "--commands",
            paramLabel = "FILE",
            order = 4,
            description = "Commands such as quiet and mark to carry out, as JSON Lines. See docs/steering.md.")
    private @Nullable Path commands;

    @Mixin
    private HistoryOptions history = new HistoryOptions();

    BacktestCommand(Console console) {
        super(console, ServiceSettings.BOOTSTRAP_SERVER, ServiceSettings.KAFKA_PORT);
    }

    @Override
    void run(Config config) {
        Optional<Selection> selection = history.selection("backtest", config);
        if (drill && !sweeps.isEmpty()) {
            throw Failure.badInput("--drill is of one set of settings, so it does not go with --sweep");
        }
        if (toTopic != null) {
            VerdictTopic.check(config, toTopic, selection.map(Selection::topic));
        }
        List<Sweep.Combination> combinations = Sweep.combinations(sweeps, config);
        Optional<Truth> truth = truth(config);
        List<Order> orders = commands == null ? List.of() : OrderFile.read(commands);
        try (VerdictTopic target = toTopic == null ? null : new VerdictTopic(config, toTopic)) {
            Backtest.Outcome outcome;
            try (Progress progress = Progress.on(console.log(), console.environment());
                    BacktestInput input = history.open(selection, config, console, progress)) {
                outcome = new Backtest(
                                combinations,
                                truth,
                                drill ? Optional.of(new Drills(config)) : Optional.empty(),
                                orders,
                                folder,
                                progress)
                        .run(input);
            }
            outcome.table().forEach(console.out()::println);
            outcome.lines().forEach(console.log()::println);
            if (target != null) {
                console.log()
                        .println("Sent " + Terminal.count(target.publish(outcome.verdicts()), "verdict") + " to topic "
                                + toTopic);
            }
        }
    }

    private Optional<Truth> truth(Config config) {
        if (labels == null) {
            if (scoreFrom != null) {
                throw Failure.badInput("--score-from needs --labels");
            }
            return Optional.empty();
        }
        ZoneId zone = config.zone();
        List<Label> known = LabelFile.read(
                labels, zone, new Notes(note -> console.log().println(Terminal.escape("note: " + note))));
        String first = Objects.requireNonNullElse(scoreFrom, "0");
        return Optional.of(
                first.matches("\\d{1,18}")
                        ? new Truth(known, Long.parseLong(first), Long.MIN_VALUE)
                        : new Truth(known, 0, Times.ofFlag("--score-from", first, zone)));
    }
}

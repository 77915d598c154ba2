package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.internal.backtest.Backtest;
import dev.slabwatch.app.internal.backtest.BacktestInput;
import dev.slabwatch.app.internal.backtest.SourceInput;
import dev.slabwatch.app.internal.backtest.labels.Label;
import dev.slabwatch.app.internal.backtest.labels.LabelFile;
import dev.slabwatch.app.internal.backtest.labels.Truth;
import dev.slabwatch.app.internal.backtest.replay.Selection;
import dev.slabwatch.app.internal.backtest.replay.TopicInput;
import dev.slabwatch.app.internal.backtest.replay.VerdictTopic;
import dev.slabwatch.app.internal.backtest.sweep.Sweep;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.Input;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.files.spelling.Times;
import dev.slabwatch.app.internal.input.prometheus.PrometheusSource;
import dev.slabwatch.app.internal.input.prometheus.RangeQuery;
import dev.slabwatch.app.internal.text.Progress;
import dev.slabwatch.app.internal.text.Terminal;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "backtest",
        description = "Judges a file, a Prometheus query or a topic as the service would. See docs/backtests.md.")
final class BacktestCommand extends ConfiguredCommand {
    @Parameters(paramLabel = "FILE", arity = "0..1", description = FileOptions.FILE)
    private @Nullable Path file;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            required = true,
            order = 1,
            description = "The folder for verdicts.jsonl, summary.json and report.html.")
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

    @Mixin
    private PrometheusOptions prometheus = new PrometheusOptions();

    @Mixin
    private ReplayOptions replay = new ReplayOptions();

    @Mixin
    private FileOptions options = new FileOptions();

    BacktestCommand(Console console) {
        super(console, ServiceSettings.BOOTSTRAP_SERVER, ServiceSettings.KAFKA_PORT);
    }

    @Override
    void run(Config config) {
        Optional<Selection> selection =
                prometheus.isChosen() ? Optional.empty() : replay.selection(config, options.streams());
        if ((selection.isPresent() || prometheus.isChosen()) == (file != null)) {
            throw Failure.badInput("backtest takes either a FILE or --topic NAME or --prometheus URL");
        }
        if (selection.isPresent() && options.anyForReading()) {
            throw Failure.badInput(
                    "the options for reading a file do not apply to --topic; its range is --from and --to, and its events are read by the event settings");
        }
        if (toTopic != null) {
            VerdictTopic.check(config, toTopic, selection.map(Selection::topic));
        }
        List<Sweep.Combination> combinations = Sweep.combinations(sweeps, config);
        Optional<Truth> truth = truth(config);
        try (VerdictTopic target = toTopic == null ? null : new VerdictTopic(config, toTopic)) {
            Backtest.Outcome outcome;
            try (Progress progress = Progress.on(console.log(), console.environment());
                    BacktestInput history = open(selection, config, progress)) {
                outcome = new Backtest(combinations, truth, folder, progress).run(history);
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

    private BacktestInput open(Optional<Selection> selection, Config config, Progress progress) {
        if (prometheus.isChosen()) {
            RangeQuery query = replay.query(prometheus, options, config, progress::say);
            return new SourceInput(
                    query.promql(),
                    new PrometheusSource(
                            prometheus.server(console),
                            query,
                            Optional.empty(),
                            config,
                            progress::say,
                            new CompletableFuture<>()),
                    options.streamOr(query.metric(), config));
        }
        if (file == null) {
            return new TopicInput(config, selection.orElseThrow(), progress);
        }
        String stream = options.stream(file, config);
        return new SourceInput(Input.name(file), options.open(file, config, progress::say), stream);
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

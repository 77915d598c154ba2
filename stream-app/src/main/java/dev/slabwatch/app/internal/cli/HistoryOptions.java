package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.internal.backtest.BacktestInput;
import dev.slabwatch.app.internal.backtest.SourceHistory;
import dev.slabwatch.app.internal.backtest.SourceInput;
import dev.slabwatch.app.internal.backtest.replay.Selection;
import dev.slabwatch.app.internal.backtest.replay.TopicInput;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.NamePattern;
import dev.slabwatch.app.internal.config.QuerySource;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.Input;
import dev.slabwatch.app.internal.input.prometheus.PrometheusSource;
import dev.slabwatch.app.internal.input.prometheus.QueryReader;
import dev.slabwatch.app.internal.input.prometheus.RangeQuery;
import dev.slabwatch.app.internal.text.Progress;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that pick a history: a file, a Prometheus query, a source of the configuration, or part of a topic. */
final class HistoryOptions {

    @Parameters(paramLabel = "FILE", arity = "0..1", description = FileOptions.FILE)
    private @Nullable Path file;

    @Option(
            names = "--source",
            paramLabel = "NAME",
            order = 5,
            description =
                    "Reads this source of the --config file in place of a file. --stream then picks among its streams.")
    private @Nullable String source;

    @Mixin
    private PrometheusOptions prometheus = new PrometheusOptions();

    @Mixin
    private ReplayOptions replay = new ReplayOptions();

    @Mixin
    private FileOptions options = new FileOptions();

    /** Checks that one source is chosen, and returns the part of a topic if that is the one. */
    Optional<Selection> selection(String command, Config config) {
        Optional<Selection> selection = prometheus.isChosen() || source != null
                ? Optional.empty()
                : replay.selection(config, options.streams());
        if (Stream.of(selection.isPresent(), prometheus.isChosen(), source != null, file != null)
                        .filter(chosen -> chosen)
                        .count()
                != 1) {
            throw Failure.badInput(
                    command + " takes either a FILE or --topic NAME or --prometheus URL or --source NAME");
        }
        if (selection.isPresent() && options.anyForReading()) {
            throw Failure.badInput(
                    "the options for reading a file do not apply to --topic; its range is --from and --to, and its events are read by the event settings");
        }
        if (source != null && options.anyForReading()) {
            throw Failure.badInput(
                    "the options for reading a file do not apply to --source, whose axes and step are in the --config file; its range is --from and --to");
        }
        return selection;
    }

    BacktestInput open(Optional<Selection> selection, Config config, Console console, Progress progress) {
        if (prometheus.isChosen()) {
            QuerySource own = prometheus.source(options, 0, config, console);
            RangeQuery query = replay.query(own, config, progress::say);
            return new SourceInput(
                    own.queries().get(0).promql(),
                    new PrometheusSource(
                            query, Optional.empty(), config, QueryReader.of(progress::say, new CompletableFuture<>())),
                    own.stream().toString());
        }
        if (source != null) {
            return new SourceHistory(
                    replay.query(configured(source, config), config, progress::say),
                    options.streams().stream().map(NamePattern::new).toList(),
                    config,
                    progress::say);
        }
        if (file == null) {
            return new TopicInput(config, selection.orElseThrow(), progress);
        }
        String stream = options.stream(file, config);
        return new SourceInput(Input.name(file), options.open(file, config, progress::say), stream);
    }

    private static QuerySource configured(String name, Config config) {
        List<QuerySource> all = config.connections().sources();
        return all.stream()
                .filter(source -> source.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Failure.badInput("there is no source \"" + name + "\"; "
                        + (all.isEmpty()
                                ? "give --config with a file that has \"sources\""
                                : "the file has "
                                        + all.stream().map(QuerySource::name).collect(Collectors.joining(", ")))));
    }
}

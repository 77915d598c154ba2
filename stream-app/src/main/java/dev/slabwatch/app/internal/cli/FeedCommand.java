package dev.slabwatch.app.internal.cli;

import static dev.slabwatch.app.internal.config.ServiceSettings.BOOTSTRAP_SERVER;
import static dev.slabwatch.app.internal.config.ServiceSettings.KAFKA_PORT;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.SourceSection;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.SlabFile;
import dev.slabwatch.app.internal.input.prometheus.PrometheusSource;
import dev.slabwatch.app.internal.input.prometheus.QueryReader;
import dev.slabwatch.app.internal.input.prometheus.RangeQuery;
import dev.slabwatch.app.internal.kafka.client.NewestSlab;
import dev.slabwatch.app.internal.kafka.client.SourceFeed;
import dev.slabwatch.app.internal.text.Progress;
import dev.slabwatch.model.data.Slab;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "feed", description = "Sends the slabs of a file, or of a Prometheus query, to the slabs topic.")
final class FeedCommand extends ConfiguredCommand {
    @Parameters(paramLabel = "FILE", arity = "0..1", description = FileOptions.FILE)
    private @Nullable Path file;

    @Option(names = "--from", paramLabel = "WHEN", order = 12, description = PrometheusOptions.FROM)
    private @Nullable String from;

    @Option(
            names = "--to",
            paramLabel = "WHEN",
            order = 13,
            description = "With --prometheus: the time to stop before. Default: now, or never with --follow.")
    private @Nullable String to;

    @Option(
            names = "--follow",
            order = 14,
            description =
                    "With --prometheus: keeps up with the present, and after a restart goes on from the stream's last slab.")
    private boolean follow;

    @Option(
            names = "--delay",
            paramLabel = "TIME",
            order = 15,
            description = "With --follow: how long to wait for a step's samples to reach Prometheus. Default: 10s.")
    private @Nullable String delay;

    @Mixin
    private PrometheusOptions prometheus = new PrometheusOptions();

    @Mixin
    private FileOptions options = new FileOptions();

    FeedCommand(Console console) {
        super(console, BOOTSTRAP_SERVER, KAFKA_PORT);
    }

    @Override
    void run(Config config) {
        if (prometheus.isChosen() == (file != null)) {
            throw Failure.badInput("feed takes either a FILE or --prometheus URL");
        }
        if (delay != null && !follow) {
            throw Failure.badInput("--delay needs --follow");
        }
        if (file == null) {
            feedFromPrometheus(config);
        } else if (from != null || to != null || follow) {
            throw Failure.badInput(
                    "--from, --to and --follow need --prometheus; for part of a file, use --since and --until");
        } else {
            try (SlabFile slabs = options.open(file, config, console.log())) {
                new SourceFeed(slabs, options.stream(file, config), config, console.log()).run(stage -> {});
            }
        }
    }

    private void feedFromPrometheus(Config config) {
        try (Progress progress = Progress.on(console.log(), console.environment())) {
            long wait = PrometheusOptions.millis(
                    "--delay", Objects.requireNonNullElse(delay, SourceSection.DELAY.defaultText()));
            RangeQuery query = PrometheusOptions.range(
                    prometheus.source(options, wait, config, console), from, to, follow, config, progress::say);
            String stream = query.source().stream().toString();
            Optional<Slab> last = follow ? NewestSlab.of(stream, config) : Optional.empty();
            if (follow) {
                progress.say("Following the query as stream \"" + stream + "\", "
                        + last.map(slab -> "after its slab of "
                                        + Instant.ofEpochMilli(slab.time().orElseThrow()))
                                .orElse("from " + Instant.ofEpochMilli(query.from()))
                        + ".");
            }
            CompletableFuture<?> stop = follow ? console.stopRequest().get() : new CompletableFuture<>();
            new SourceFeed(
                            new PrometheusSource(query, last, config, QueryReader.of(progress::say, stop)),
                            stream,
                            config,
                            console.log())
                    .run(progress::show);
        }
    }
}

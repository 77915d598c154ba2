package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.internal.backtest.replay.Bound;
import dev.slabwatch.app.internal.backtest.replay.Selection;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.NamePattern;
import dev.slabwatch.app.internal.config.QuerySource;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.prometheus.RangeQuery;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that pick part of a topic. */
final class ReplayOptions {
    @Option(
            names = "--topic",
            paramLabel = "NAME",
            order = 10,
            description =
                    "Replays this topic in place of a file. --stream then picks streams; repeat it, or use * and ?.")
    private @Nullable String topic;

    @Option(
            names = "--events",
            order = 11,
            description = "The topic holds events. Default: only if it is the events-topic, or event-stream is set.")
    private boolean events;

    @Option(
            names = "--from",
            paramLabel = "WHEN",
            order = 12,
            description =
                    "The first slab time (2026-05-01, 2026-05-01T10:00Z, -30d) or offset (1200, or 0@1200,3@40 by partition) to give verdicts for. "
                            + PrometheusOptions.FROM)
    private @Nullable String from;

    @Option(
            names = "--to",
            paramLabel = "WHEN",
            order = 13,
            description = "The slab time or offset to stop before. Default: the topic's end, as it is now.")
    private @Nullable String to;

    @Option(
            names = "--lead-in",
            paramLabel = "N",
            order = 14,
            description =
                    "Warms each stream on only N slabs before --from. Default: on all, which gives the service's seqs and verdicts.")
    private @Nullable Integer leadIn;

    /** Returns the query that has this range, and fails if an option is given that only a topic can have. */
    RangeQuery query(QuerySource source, Config config, Consumer<String> log) {
        if (topic != null || events || leadIn != null) {
            throw Failure.badInput("--topic, --events and --lead-in do not apply to --prometheus or --source");
        }
        return PrometheusOptions.range(source, from, to, false, config, log);
    }

    /** Returns nothing if no topic is named. */
    Optional<Selection> selection(Config config, List<String> streams) {
        if (topic == null) {
            if (events || from != null || to != null || leadIn != null) {
                throw Failure.badInput(
                        "--events and --lead-in need --topic, and --from and --to need --topic or --prometheus; for part of a file, use --since and --until");
            }
            return Optional.empty();
        }
        if (leadIn != null && from == null) {
            throw Failure.badInput("--lead-in needs --from");
        }
        return Optional.of(new Selection(
                topic,
                events || holdsEvents(topic, config),
                bound("--from", from, config),
                bound("--to", to, config),
                streams.stream().map(NamePattern::new).toList(),
                Optional.ofNullable(leadIn)));
    }

    private static boolean holdsEvents(String topic, Config config) {
        return config.get(ServiceSettings.EVENTS_TOPIC).equals(Optional.of(topic))
                || (config.get(ServiceSettings.EVENT_STREAM).isPresent()
                        && !topic.equals(config.get(ServiceSettings.SLABS_TOPIC)));
    }

    private static Bound bound(String flag, @Nullable String text, Config config) {
        return text == null ? Bound.OPEN : Bound.parse(flag, text, config.zone(), System.currentTimeMillis());
    }
}

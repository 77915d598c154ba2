package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.Interval;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.spelling.Times;
import dev.slabwatch.app.internal.input.http.HttpApi;
import dev.slabwatch.app.internal.input.prometheus.PrometheusAccess;
import dev.slabwatch.app.internal.input.prometheus.RangeQuery;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that take slabs from Prometheus. The labels and the step are among the {@link FileOptions}. */
final class PrometheusOptions {
    static final String FROM =
            "With --prometheus: the first step, as in 2026-05-01 or 7d for seven days ago (default: 1d).";

    @Option(
            names = "--prometheus",
            paramLabel = "URL",
            order = 5,
            description =
                    "Reads from this Prometheus in place of a file. --axes then names labels, and --every is the step (default: 1m). See docs/prometheus.md.")
    private @Nullable String url;

    @Option(names = "--query", paramLabel = "PROMQL", order = 6, description = "The query whose series become cells.")
    private @Nullable String promql;

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            order = 7,
            description = "Holds a bearer token for Prometheus. Default: $$" + PrometheusAccess.TOKEN_VARIABLE + ".")
    private @Nullable Path tokenFile;

    @Option(
            names = "--basic-auth-file",
            paramLabel = "FILE",
            order = 8,
            description = "Holds USER:PASSWORD for Prometheus. Default: $$" + PrometheusAccess.LOGIN_VARIABLE + ".")
    private @Nullable Path loginFile;

    @Option(
            names = "--ca-file",
            paramLabel = "FILE",
            order = 9,
            description = "The certificates to trust for Prometheus, in place of Java's.")
    private @Nullable Path caFile;

    /** Says whether the slabs are to come from Prometheus, and fails if its options are given in part. */
    boolean isChosen() {
        if (url == null && (promql != null || tokenFile != null || loginFile != null || caFile != null)) {
            throw Failure.badInput("--query, --token-file, --basic-auth-file and --ca-file need --prometheus URL");
        }
        if (url != null && promql == null) {
            throw Failure.badInput("--prometheus needs --query, such as --query 'rate(http_requests_total[5m])'");
        }
        return url != null;
    }

    HttpApi server(Console console) {
        return PrometheusAccess.open(
                Objects.requireNonNull(url),
                Optional.ofNullable(tokenFile),
                Optional.ofNullable(loginFile),
                Optional.ofNullable(caFile),
                console.environment());
    }

    /**
     * Returns the query. A time that counts back from now is put on a multiple of the step, so that runs agree.
     *
     * @param delay present if the query is to follow the present
     */
    RangeQuery query(
            FileOptions shape,
            @Nullable String from,
            @Nullable String to,
            OptionalLong delay,
            Config config,
            Consumer<String> log) {
        if (shape.anyOnlyForFiles()) {
            throw Failure.badInput(
                    "of the options for reading a file, only --axes, --every and --stream apply to --prometheus; its range is --from and --to");
        }
        long every = millis("--every", shape.every().orElse("1m"));
        long now = System.currentTimeMillis();
        String start = Objects.requireNonNullElse(from, "1d");
        long first = Times.ago(start, now).stream()
                .map(time -> time - Math.floorMod(time, every))
                .findFirst()
                .orElseGet(() -> time("--from", start, config));
        long end = to == null ? Long.MAX_VALUE : Times.ago(to, now).orElseGet(() -> time("--to", to, config));
        if (first >= end || (delay.isEmpty() && first >= now)) {
            throw Failure.badInput("--from must come before " + (first >= end ? "--to" : "the present"));
        }
        if (delay.isEmpty() && to != null && end > now) {
            log.accept("note: --to is in the future, so the last step is the present one");
        }
        return new RangeQuery(
                Objects.requireNonNull(promql),
                shape.axes().stream().map(String::strip).toList(),
                every,
                first,
                delay.isEmpty() ? Math.min(end, now) : end,
                delay);
    }

    /** Reads a flag's duration. */
    static long millis(String flag, String text) {
        if (!text.matches("[1-9]\\d{0,5} ?(ms|[smhdw])")) {
            throw Failure.badInput(
                    flag + " is \"" + text + "\", but must be a whole number of ms, s, m, h, d or w, such as 30s");
        }
        return Interval.parse(text, ZoneOffset.UTC).millis();
    }

    /** Prometheus's own tools give times as seconds since 1970. */
    private static long time(String flag, String text, Config config) {
        return text.matches("\\d{9,10}") ? 1000 * Long.parseLong(text) : Times.ofFlag(flag, text, config.zone());
    }
}

package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.internal.config.Assignment;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.HttpOptions;
import dev.slabwatch.app.internal.config.Interval;
import dev.slabwatch.app.internal.config.QuerySource;
import dev.slabwatch.app.internal.config.ServerAddress;
import dev.slabwatch.app.internal.config.SourceSection;
import dev.slabwatch.app.internal.config.StreamTemplate;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.spelling.Times;
import dev.slabwatch.app.internal.input.http.Logins;
import dev.slabwatch.app.internal.input.prometheus.MetricName;
import dev.slabwatch.app.internal.input.prometheus.RangeQuery;
import dev.slabwatch.model.data.Slab;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that take slabs from Prometheus. The labels and the step are among the {@link FileOptions}. */
final class PrometheusOptions {
    static final String FROM =
            "With --prometheus: the first step, as in 2026-05-01 or 7d for seven days ago (default: 1d, or a --source's backfill).";

    private static final String TOKEN_VARIABLE = "PROMETHEUS_TOKEN";
    private static final String LOGIN_VARIABLE = "PROMETHEUS_BASIC_AUTH";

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
            description = "Holds a bearer token for Prometheus. Default: $$" + TOKEN_VARIABLE + ".")
    private @Nullable Path tokenFile;

    @Option(
            names = "--basic-auth-file",
            paramLabel = "FILE",
            order = 8,
            description = "Holds USER:PASSWORD for Prometheus. Default: $$" + LOGIN_VARIABLE + ".")
    private @Nullable Path loginFile;

    @Option(
            names = "--ca-file",
            paramLabel = "FILE",
            order = 9,
            description = "The certificates to trust for Prometheus, in place of Java's.")
    private @Nullable Path caFile;

    @Option(
            names = "--cert-file",
            paramLabel = "FILE",
            order = 9,
            description = "A client certificate for Prometheus, in PEM form.")
    private @Nullable Path certFile;

    @Option(names = "--key-file", paramLabel = "FILE", order = 9, description = "That certificate's key.")
    private @Nullable Path keyFile;

    @Option(
            names = "--header",
            paramLabel = "NAME:VALUE",
            order = 9,
            description = "A header for Prometheus, such as X-Scope-OrgID:shop.")
    private List<String> headers = new ArrayList<>();

    @Option(
            names = "--accept-partial",
            order = 9,
            description = "Uses an answer even if Prometheus warns that it is incomplete.")
    private boolean acceptsPartial;

    /** Says whether the slabs are to come from Prometheus, and fails if its options are given in part. */
    boolean isChosen() {
        if (url == null && (promql != null || acceptsPartial || !httpOptions().isEmpty())) {
            throw Failure.badInput(
                    "--query, --token-file, --basic-auth-file and --ca-file need --prometheus URL, as do --cert-file, --key-file, --header and --accept-partial");
        }
        if (url != null && promql == null) {
            throw Failure.badInput("--prometheus needs --query, such as --query 'rate(http_requests_total[5m])'");
        }
        return url != null;
    }

    /** Returns the query as a source of one stream, whose steps are asked for {@code delay} after their time. */
    QuerySource source(FileOptions shape, long delay, Config config, Console console) {
        if (shape.anyOnlyForFiles()) {
            throw Failure.badInput(
                    "of the options for reading a file, only --axes, --every and --stream apply to --prometheus; its range is --from and --to");
        }
        List<String> axes = shape.axes().stream().map(String::strip).toList();
        if (axes.size() > Slab.MAX_AXES || Set.copyOf(axes).size() < axes.size() || axes.contains("")) {
            throw Failure.badInput("--axes takes one to three different labels, such as service,code");
        }
        String query = Objects.requireNonNull(promql);
        return new QuerySource(
                "",
                address(Objects.requireNonNull(url)),
                withLogin(HttpOptions.of(httpOptions(), option -> Path.of("")), console.environment()),
                StreamTemplate.constant(shape.streamOr(MetricName.of(query), config)),
                axes,
                List.of(new QuerySource.Query("", query, "")),
                millis("--every", shape.every().orElse(SourceSection.EVERY.defaultText())),
                SourceSection.BACKFILL.parse(SourceSection.BACKFILL.defaultText()),
                delay,
                acceptsPartial);
    }

    /** Returns the steps between two flags' times. One that counts back from now is put on a multiple of the step, so that runs agree. */
    static RangeQuery range(
            QuerySource source,
            @Nullable String from,
            @Nullable String to,
            boolean follows,
            Config config,
            Consumer<String> log) {
        long now = System.currentTimeMillis();
        OptionalLong ago = from == null ? OptionalLong.of(now - source.backfill()) : Times.ago(from, now);
        long first = ago.isPresent()
                ? ago.getAsLong() - Math.floorMod(ago.getAsLong(), source.every())
                : time("--from", Objects.requireNonNull(from), config);
        long end = to == null ? Long.MAX_VALUE : Times.ago(to, now).orElseGet(() -> time("--to", to, config));
        if (first >= end || (!follows && first >= now)) {
            throw Failure.badInput("--from must come before " + (first >= end ? "--to" : "the present"));
        }
        if (!follows && to != null && end > now) {
            log.accept("note: --to is in the future, so the last step is the present one");
        }
        return new RangeQuery(source, first, follows ? end : Math.min(end, now), follows);
    }

    private List<Assignment> httpOptions() {
        List<Assignment> given = new ArrayList<>();
        BiConsumer<HttpOptions.Secret, @Nullable Path> add = (secret, file) -> {
            if (file != null) {
                given.add(new Assignment(secret.option(), file.toString(), "--" + secret.option()));
            }
        };
        add.accept(HttpOptions.Secret.TOKEN, tokenFile);
        add.accept(HttpOptions.Secret.BASIC_AUTH, loginFile);
        add.accept(HttpOptions.Secret.CA, caFile);
        add.accept(HttpOptions.Secret.CERT, certFile);
        add.accept(HttpOptions.Secret.KEY, keyFile);
        for (String header : headers) {
            String[] parts = header.split("[:=]", 2);
            if (parts.length < 2) {
                throw Failure.badInput("--header takes NAME:VALUE, such as X-Scope-OrgID:shop");
            }
            given.add(new Assignment("headers." + parts[0].strip(), parts[1], "--header"));
        }
        return given;
    }

    /** A flag wins over a variable. */
    private static HttpOptions withLogin(HttpOptions options, Map<String, String> environment) {
        Function<String, Optional<String>> variable =
                name -> Optional.ofNullable(environment.get(name)).filter(text -> !text.isBlank() && !options.logsIn());
        return variable.apply(TOKEN_VARIABLE)
                .map(token -> Logins.bearer(token, TOKEN_VARIABLE))
                .or(() -> variable.apply(LOGIN_VARIABLE).map(login -> Logins.basic(login, LOGIN_VARIABLE)))
                .map(login -> options.withHeader("Authorization", login))
                .orElse(options);
    }

    private static ServerAddress address(String url) {
        try {
            return ServerAddress.parse(url);
        } catch (IllegalArgumentException e) {
            throw Failure.badInput("--prometheus is \"" + ServerAddress.withoutLogins(url) + "\", but must be "
                    + ServerAddress.ALLOWED + ", such as http://localhost:9090");
        }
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

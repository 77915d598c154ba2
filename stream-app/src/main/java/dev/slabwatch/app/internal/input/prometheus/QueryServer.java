package dev.slabwatch.app.internal.input.prometheus;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.app.internal.config.Proxies;
import dev.slabwatch.app.internal.config.QuerySource;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.http.BoundedBody;
import dev.slabwatch.app.internal.input.http.HttpApi;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;

/** Asks one server for a source's steps, and says what each answer means. It tries nothing twice. */
final class QueryServer {
    private static final String PATH = "/api/v1/query_range";

    /** Prometheus gives up on a query after two minutes by default. */
    private static final Duration PATIENCE = Duration.ofSeconds(150);

    /** The limit on an answer. It holds one step of 100,000 series that have 600 bytes of labels each. */
    private static final int MOST_MEGABYTES = 64;

    /** Proxies limit the length of an address, so a longer query is sent as a form. */
    private static final int LONGEST_ADDRESS = 4000;

    /** How Prometheus, VictoriaMetrics, Thanos and Mimir say that a shorter range may succeed. */
    private static final Pattern TOO_MUCH = Pattern.compile(
            "too many (samples|points)|timed out|maximum resolution|exceeds the limit|cannot select more than"
                    + "|not enough memory|exceeded the maximum|exceeded \\w+ limit");

    /** The newest seconds in which {@link #heldBack} looks. */
    private static final int SECONDS_PROBED = 300;

    /** Why some steps could not be read. */
    enum Cause {
        /** The server does not answer, or is too busy. */
        OUTAGE,
        /** The login, the address or the query is wrong. */
        REFUSED,
        /** The address has no such route, as when a proxy has lost its server. */
        NOT_FOUND,
        /** The range is over one of the server's limits. */
        TOO_MUCH,
        /** The answer is over one of ours. */
        TOO_LARGE,
        /** The query fails on this range's data, or the store that has them does. */
        UNEVALUABLE,
        /** The server says that some of the data are lacking. */
        PARTIAL;

        /** Says whether other steps may be readable at the same moment. */
        boolean mayConcernSomeSteps() {
            return this != OUTAGE && this != REFUSED && this != NOT_FOUND;
        }
    }

    /**
     * An attempt has failed. The message says why in a few words.
     */
    static final class Trouble extends Exception {
        private static final long serialVersionUID = 1;

        final Cause kind;

        /** The error for the user, if there is to be no further attempt. */
        final Failure failure;

        final Duration retryAfter;

        private Trouble(Cause kind, String words, Failure failure, Duration retryAfter) {
            super(words);
            this.kind = kind;
            this.failure = failure;
            this.retryAfter = retryAfter;
        }
    }

    private final QuerySource source;
    private final HttpApi server;
    private boolean answered;

    QueryServer(QuerySource source, Proxies proxies) {
        this.source = source;
        this.server = new HttpApi(source.prometheus(), source.http(), proxies, PATIENCE, MOST_MEGABYTES);
    }

    /** Says whether the server has ever answered, even if with an error. */
    boolean hasAnswered() {
        return answered;
    }

    /** Returns the answer to each of the source's queries for these steps. */
    List<RangeAnswer> read(long first, int steps, boolean acceptsPartial) throws Trouble {
        List<RangeAnswer> answers = new ArrayList<>();
        for (QuerySource.Query query : source.queries()) {
            RangeAnswer answer = read(query, first, source.every(), steps);
            if (answer.incomplete().isPresent() && !acceptsPartial) {
                String words =
                        "its answer is incomplete: " + answer.incomplete().get() + "; "
                                + source.option("accept-partial") + " would use it all the same";
                throw new Trouble(Cause.PARTIAL, words, Failure.of(words), Duration.ZERO);
            }
            answers.add(answer);
        }
        return answers;
    }

    /**
     * Returns for how many milliseconds the server holds its newest steps back. VictoriaMetrics answers for its last 30 s
     * with an older value, and its operator can change that time. It does the same to {@code time()}, which shows it.
     */
    long heldBack() throws Trouble {
        long first = 1000 * (System.currentTimeMillis() / 1000 - SECONDS_PROBED + 1);
        List<RangeAnswer.SampledSeries> series;
        try {
            series = read(new QuerySource.Query("", "time()", ""), first, 1000, SECONDS_PROBED)
                    .series();
        } catch (Trouble e) {
            if (e.kind == Cause.OUTAGE) {
                throw e;
            }
            return 0;
        }
        double[] times = series.size() == 1 ? series.get(0).values() : new double[0];
        int right = 0;
        while (right < times.length && 1000 * times[right] == first + 1000.0 * right) {
            right++;
        }
        // Two more seconds cover the probe's own step, and the time that it took.
        return right == 0 || right == times.length ? 0 : 1000L * (times.length - right + 2);
    }

    /** Returns the labels that the series of a selector have, or that any has. They are only a hint, so a failure gives none. */
    List<String> labelNames(Optional<String> selector) {
        List<String> names = new ArrayList<>();
        try {
            new ObjectMapper()
                    .readTree(server.get("/api/v1/labels"
                                    + selector.map(text -> "?" + encoded("match[]") + "=" + encoded(text))
                                            .orElse(""))
                            .body())
                    .path("data")
                    .forEach(name -> names.add(name.asText()));
        } catch (IOException e) {
            return List.of();
        }
        return names.stream()
                .filter(name -> !name.equals("__name__"))
                .limit(100)
                .toList();
    }

    @Override
    public String toString() {
        return server.toString();
    }

    private RangeAnswer read(QuerySource.Query query, long first, long every, int steps) throws Trouble {
        String form = "query=" + encoded(query.promql()) + "&start=" + seconds(first) + "&end="
                + seconds(first + (steps - 1) * every) + "&step=" + seconds(every);
        String what = query.measure().isEmpty() ? "the query" : "the query of measure \"" + query.measure() + "\"";
        try {
            HttpApi.Answer answer = form.length() <= LONGEST_ADDRESS
                    ? server.get(PATH + "?" + form)
                    : server.post(PATH, "application/x-www-form-urlencoded", form.getBytes(UTF_8));
            answered = true;
            Optional<RangeAnswer> body = RangeAnswer.parse(answer.body(), first, every, steps);
            Optional<String> error = body.flatMap(RangeAnswer::error);
            if (answer.status() == 200 && body.isPresent() && error.isEmpty()) {
                return body.get();
            }
            throw new Trouble(
                    cause(answer, error, steps),
                    error.map(words -> "status " + answer.status() + " for " + what + ": " + words)
                            .orElseGet(answer::inWords),
                    refusal(answer, error, what),
                    answer.retryAfter());
        } catch (BoundedBody.TooLargeException e) {
            answered = true;
            String words =
                    HttpApi.explain(e) + " for a single step; narrow the query, or aggregate it as in sum by (job) (…)";
            throw new Trouble(
                    Cause.TOO_LARGE,
                    words,
                    Failure.badInput(what + " is too large for Slabwatch to read from Prometheus: " + words),
                    Duration.ZERO);
        } catch (IOException e) {
            boolean tls = e instanceof SSLException;
            throw new Trouble(
                    tls && !answered ? Cause.REFUSED : Cause.OUTAGE,
                    HttpApi.explain(e),
                    Failure.of("cannot reach Prometheus at " + server + ": " + HttpApi.explain(e)
                            + (tls
                                    ? "; if its certificate is from a private authority, give "
                                            + source.option("ca-file") + ", and if it asks for yours, "
                                            + source.option("cert-file")
                                    : "")),
                    Duration.ZERO);
        }
    }

    private static Cause cause(HttpApi.Answer answer, Optional<String> error, int steps) {
        if (error.filter(TOO_MUCH.asPredicate()).isPresent() && (steps > 1 || !answer.isTemporary())) {
            return Cause.TOO_MUCH;
        }
        if (answer.isTemporary()) {
            return Cause.OUTAGE;
        }
        return answer.status() == 422 && error.isPresent()
                ? Cause.UNEVALUABLE
                : answer.status() == 404 ? Cause.NOT_FOUND : Cause.REFUSED;
    }

    private Failure refusal(HttpApi.Answer answer, Optional<String> error, String what) {
        if (answer.status() == 401 || answer.status() == 403) {
            return Failure.of("Prometheus at " + server + " refused the login with status " + answer.status()
                    + "; give " + source.option("token-file") + " or " + source.option("basic-auth-file")
                    + (source.name().isEmpty()
                            ? ", or set PROMETHEUS_TOKEN or PROMETHEUS_BASIC_AUTH"
                            : " under \"http\"")
                    + ". Mimir and Cortex also need the header X-Scope-OrgID");
        }
        return error.map(words -> Failure.badInput("Prometheus refused " + what + ": " + words))
                .orElseGet(() -> Failure.of(server + PATH + " is not Prometheus's API (" + answer.inWords()
                        + "); check the address and its path prefix"));
    }

    private static String encoded(String text) {
        return URLEncoder.encode(text, UTF_8);
    }

    private static String seconds(long millis) {
        return BigDecimal.valueOf(millis, 3).stripTrailingZeros().toPlainString();
    }
}

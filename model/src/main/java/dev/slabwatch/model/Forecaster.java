package dev.slabwatch.model;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Outlook;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.internal.forecast.CellForecast;
import dev.slabwatch.model.internal.forecast.History;
import dev.slabwatch.model.internal.forecast.Timeline;
import dev.slabwatch.model.internal.stream.ModelConfig;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Forecasts one stream of slabs. It runs a {@link Detector} over them, so that incidents are left out of the history, and
 * so that each cell has the tensor model's expectation beside its own values. It is not thread-safe.
 */
public final class Forecaster {

    /** The history must be this many horizons long: one to start from, and two for trials. */
    private static final int LEAST_HORIZONS = 3;

    private static final int LEAST_SLABS = 24;

    /** The past that an {@link Outlook} has, in horizons. */
    private static final int SHOWN_HORIZONS = 3;

    private static final int LEAST_SHOWN = 60;

    private final Detector detector;
    private final ModelConfig config;
    private History history;
    private @Nullable Slab newest;

    /** A named stream may send its names only with its first slab. */
    private List<List<String>> firstNames = List.of();

    /** Takes {@link DetectorSettings}. The history may take {@code stream-memory}, beside what the detector takes. */
    public Forecaster(Settings settings) {
        detector = new Detector(settings.with(DetectorSettings.CELL_METRICS.name(), "*"));
        config = ModelConfig.of(settings);
        history = new History(config.memory(), config.missingValue());
    }

    /** As {@link #add(Slab, long)}; a slab without a time gets its seq as seconds since 1970. */
    public Verdict add(Slab slab) {
        return add(slab, 1000 * detector.nextSeq());
    }

    /**
     * Judges the stream's next slab, and adds it to the history unless it is late or partial.
     *
     * @throws RefusedSlabException as {@link Detector#judge(Slab, long)} does
     */
    public Verdict add(Slab slab, long receivedAt) {
        Judgement judgement = detector.examine(slab, receivedAt);
        Verdict verdict = judgement.verdict();
        List<Expectations.Watched> cells =
                judgement.expectations().map(Expectations::watched).orElse(List.of());
        if (verdict.seq() == 0 || verdict.notes().contains(Verdict.Note.RESHAPED)) {
            firstNames = slab.names();
        }
        if (verdict.notes().contains(Verdict.Note.RESHAPED)) {
            history = new History(config.memory(), config.missingValue());
            newest = null;
        }
        if (!verdict.notes().contains(Verdict.Note.LATE) && !slab.isPartial()) {
            Slab named = slab.withNamesIfLacking(firstNames);
            history.add(verdict.time(), named, cells, verdict.status() == Verdict.Status.ALERT);
            newest = slab.shape().cells() > 0 ? named : newest;
        }
        return verdict;
    }

    /**
     * Forecasts the next slabs, which are the stream's usual interval apart.
     *
     * @throws IllegalArgumentException if the history is too short for this many, or they would not fit in {@code
     *     stream-memory}. The message says so in the user's terms.
     */
    public Outlook forecast(int horizon) {
        long[] times = history.times();
        long needed = Math.max(LEAST_SLABS, (long) LEAST_HORIZONS * horizon);
        if (horizon < 1 || times.length < needed || newest == null) {
            throw new IllegalArgumentException(
                    horizon < 1 ? "the horizon must be at least 1" : tooShort(horizon, times.length, needed));
        }
        long interval = detector.usualInterval();
        Timeline timeline = Timeline.of(times, Math.max(1, interval), horizon, config.zone());
        if (interval <= 0 || timeline.length() < needed) {
            throw new IllegalArgumentException(
                    "the slabs' times do not move on steadily, so the next ones cannot be placed");
        }
        int shown = Math.min(timeline.length(), Math.max(LEAST_SHOWN, SHOWN_HORIZONS * horizon));
        Slab form = form(newest, 6L * horizon + shown);
        int cells = (int) form.shape().cells();
        int[] steps = LongStream.of(times).mapToInt(timeline::step).toArray();
        CellForecast.Source source =
                (cell, expected) -> history.series(History.key(form, cell), expected, steps, timeline.length());
        int[] future = futureSteps(timeline, horizon);
        List<CellForecast> forecasts = CellForecast.of(
                cells, source, timeline, IntStream.of(future).max().orElseThrow() + 1, config);
        Function<Function<CellForecast, double[]>, List<Slab>> ahead = part -> slabs(
                form,
                timeline,
                1,
                forecasts.stream()
                        .map(part)
                        .map(row -> IntStream.of(future)
                                .mapToDouble(step -> row[step])
                                .toArray()));

        int[] latest = LongStream.of(times)
                .mapToInt(time -> shown - 1 + timeline.intervalsAhead(time))
                .toArray();
        return new Outlook(
                slabs(
                        form,
                        timeline,
                        1 - shown,
                        IntStream.range(0, cells)
                                .mapToObj(cell -> history.sent(History.key(form, cell), latest, shown))),
                ahead.apply(CellForecast::expected),
                ahead.apply(CellForecast::lower),
                ahead.apply(CellForecast::upper));
    }

    /** Returns the step of each of the next slabs, from 0 for the one after the newest. None is further off than the history can forecast. */
    private static int[] futureSteps(Timeline timeline, int horizon) {
        return IntStream.rangeClosed(1, horizon)
                .map(n -> timeline.step(timeline.time(n)) - timeline.length())
                .map(step -> Math.max(0, Math.min(step, timeline.length() / LEAST_HORIZONS - 1)))
                .toArray();
    }

    private String tooShort(int horizon, int kept, long needed) {
        String held = kept < detector.nextSeq() ? kept + " can be used, within stream-memory" : "there are " + kept;
        return "too little history: a horizon of " + horizon + " needs at least " + needed + " slabs, but " + held
                + (kept >= LEAST_SLABS ? "; the longest horizon for those is " + kept / LEAST_HORIZONS : "");
    }

    /** Returns a slab with the forecast's shape, names and legend, if this many of them fit. A list of cells has all the names so far. */
    private Slab form(Slab last, long slabs) {
        boolean listed = last.cells() instanceof Cells.Sparse && !last.names().isEmpty();
        List<List<String>> names = listed ? history.names(last.shape().axes()) : last.names();
        Shape shape = listed ? Shape.of(names.stream().mapToInt(List::size).toArray()) : last.shape();
        if ((double) shape.cells() * Double.BYTES * (double) slabs > (double) config.memory()) {
            throw new IllegalArgumentException("a forecast of so many slabs of " + shape
                    + " does not fit in stream-memory; raise that, or shorten the horizon");
        }
        Slab blank = Slab.dense(shape, new double[(int) shape.cells()]).withLegend(last.legend());
        return names.isEmpty() ? blank : blank.withNames(names);
    }

    /** Turns each cell's series into slabs, of which the first is so many intervals after the newest. */
    private static List<Slab> slabs(Slab form, Timeline timeline, int firstAhead, Stream<double[]> cells) {
        List<double[]> series = cells.toList();
        return IntStream.range(0, series.get(0).length)
                .mapToObj(n -> {
                    Slab slab = Slab.dense(
                            form.shape(),
                            series.stream()
                                    .mapToDouble(own -> Double.isInfinite(own[n]) ? Double.NaN : own[n])
                                    .toArray());
                    return (form.names().isEmpty() ? slab : slab.withNames(form.names()))
                            .withLegend(form.legend())
                            .withTime(timeline.time(firstAhead + n));
                })
                .toList();
    }
}

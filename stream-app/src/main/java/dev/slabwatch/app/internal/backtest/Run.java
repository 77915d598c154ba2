package dev.slabwatch.app.internal.backtest;

import dev.slabwatch.app.internal.backtest.labels.LabelScorer;
import dev.slabwatch.app.internal.backtest.labels.Lives;
import dev.slabwatch.app.internal.backtest.labels.Truth;
import dev.slabwatch.app.internal.backtest.sweep.Ranking;
import dev.slabwatch.app.internal.backtest.sweep.Sweep;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.page.Report;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.IncidentCodec;
import dev.slabwatch.schemas.IncidentRecord;
import dev.slabwatch.schemas.VerdictCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Judges a history under one combination of settings. One thread at a time may use it. */
final class Run implements Closeable {
    private static final int REPEATS_PRINTED = 10;

    final int number;
    final Sweep.Combination settings;
    final Path verdictsFile;
    final Path incidentsFile;
    final BacktestSummary summary;
    final Report report = new Report();

    private final Consumer<String> log;
    private final Optional<LabelScorer> scorer;
    private final OutputStream verdicts;
    private final OutputStream incidentLines;
    private final IncidentLog incidents = new IncidentLog(this::follow);
    private final SteeredDetectors detectors;
    private final Map<String, Lives> lives = new HashMap<>();
    private String lastRefusal = "";
    private long repeats;

    /**
     * What was skipped before the first slab. If no slab comes, the first of these is the cause, and the rest are
     * noise.
     */
    private final List<String> unlogged = new ArrayList<>();

    private boolean judging;

    /** What came of a slab. */
    private sealed interface Outcome {}

    @SuppressWarnings("ArrayRecordComponent")
    private record Judged(int place, boolean shown, Judgement judgement, VerdictRecord record, byte[] line)
            implements Outcome {}

    private record Refused(InputItem.Judge step, Refusal refusal) implements Outcome {}

    Run(
            int number,
            Sweep.Combination settings,
            Optional<Truth> truth,
            List<Order> orders,
            Staging staging,
            Consumer<String> log)
            throws IOException {
        this.number = number;
        this.settings = settings;
        this.verdictsFile = staging.file(number + ".jsonl");
        this.incidentsFile = staging.file(number + ".incidents.jsonl");
        this.log = log;
        detectors = new SteeredDetectors(settings.config(), orders, log);
        summary = new BacktestSummary(settings.config()::forStream);
        scorer = truth.map(LabelScorer::new);
        verdicts = new BufferedOutputStream(Files.newOutputStream(verdictsFile), 1 << 16);
        incidentLines = new BufferedOutputStream(Files.newOutputStream(incidentsFile));
    }

    /** The report charts by seq, so each of a stream's lives has a chart of its own. */
    static String chartName(String stream, int life) {
        return life == 1 ? stream : stream + " (restart " + (life - 1) + ")";
    }

    /**
     * Takes the next steps, and returns the alerts among them by their places. Different streams are judged side by side,
     * and all is written in the order of the steps.
     */
    Map<Integer, VerdictRecord> take(List<InputItem> steps) throws IOException {
        Map<Integer, VerdictRecord> alerts = new HashMap<>();
        Round<Outcome> round = new Round<>();
        for (int at = 0; at < steps.size(); at++) {
            if (!(steps.get(at) instanceof InputItem.Judge step)) {
                record(round.finish(), alerts);
                obey(steps.get(at));
                continue;
            }
            if (round.has(step.stream())) {
                record(round.finish(), alerts);
            }
            if (detectors.mustReset(step)) {
                record(round.finish(), alerts);
                forget(step.stream());
            }
            int place = at;
            Supplier<Judgement> judging = detectors.steer(step);
            round.add(step.stream(), () -> judge(place, step, judging));
        }
        record(round.finish(), alerts);
        return alerts;
    }

    private void obey(InputItem step) throws IOException {
        if (step instanceof InputItem.Forget forget) {
            forget(forget.stream());
        } else if (step instanceof InputItem.Leave leave) {
            detectors.remove(leave.stream());
            incidents.leave(leave.stream(), false);
        } else if (step instanceof InputItem.Refuse refuse) {
            refuse(refuse.place(), refuse.refusal());
        } else {
            detectors.take(step);
        }
    }

    Ranking.Result finish() throws IOException {
        detectors.clear();
        incidents.finish();
        verdicts.close();
        incidentLines.close();
        return new Ranking.Result(
                number,
                settings,
                summary.alerts(),
                summary.incidents(),
                scorer.isPresent() ? Optional.of(scorer.get().finish()) : Optional.empty());
    }

    @Override
    public void close() throws IOException {
        verdicts.close();
        incidentLines.close();
        if (scorer.isPresent()) {
            scorer.get().close();
        }
    }

    /** This may run on any thread, so it touches nothing but the stream's own detector. */
    private static Outcome judge(int place, InputItem.Judge step, Supplier<Judgement> judging) {
        try {
            Judgement judgement = judging.get();
            VerdictRecord record = new VerdictRecord(step.stream(), judgement.verdict(), step.source());
            return new Judged(place, step.shown(), judgement, record, VerdictCodec.encode(record));
        } catch (RefusedSlabException e) {
            return new Refused(step, Refusal.of(step.stream(), e));
        }
    }

    private void record(List<Outcome> outcomes, Map<Integer, VerdictRecord> alerts) throws IOException {
        for (Outcome outcome : outcomes) {
            if (outcome instanceof Refused refused && refused.step().shown()) {
                refuse(refused.step().place(), refused.refusal());
            } else if (outcome instanceof Judged slab && !slab.shown()) {
                incidents.add(slab.record().stream(), slab.judgement(), false);
            } else if (outcome instanceof Judged slab) {
                show(slab.record(), slab.line(), slab.judgement());
                if (slab.record().verdict().status() == Verdict.Status.ALERT) {
                    alerts.put(slab.place(), slab.record());
                }
            }
        }
    }

    private void show(VerdictRecord record, byte[] line, Judgement judgement) throws IOException {
        String stream = record.stream();
        judging = true;
        unlogged.forEach(log);
        unlogged.clear();
        Verdict verdict = judgement.verdict();
        verdicts.write(line);
        verdicts.write('\n');
        summary.add(record);
        int life = lives.computeIfAbsent(stream, name -> new Lives()).add(verdict.seq());
        report.add(new VerdictRecord(chartName(stream, life), verdict, record.source()), judgement);
        incidents.add(stream, judgement, true);
        if (scorer.isPresent()) {
            scorer.get().add(stream, verdict);
        }
    }

    private void forget(String stream) throws IOException {
        detectors.remove(stream);
        incidents.leave(stream, true);
    }

    private void follow(String stream, Incident incident, boolean last) throws IOException {
        report.follow(
                new IncidentRecord(
                        chartName(
                                stream,
                                Objects.requireNonNull(lives.get(stream)).current()),
                        incident),
                last);
        if (last) {
            incidentLines.write(IncidentCodec.encode(new IncidentRecord(stream, incident)));
            incidentLines.write('\n');
            summary.add(stream, incident);
        }
    }

    private void refuse(String place, Refusal refusal) {
        repeats = refusal.message().equals(lastRefusal) ? repeats + 1 : 0;
        lastRefusal = refusal.message();
        if (summary.add(place, refusal) && repeats < REPEATS_PRINTED) {
            String line = "skipped " + place + ": " + refusal.message();
            if (judging) {
                log.accept(line);
            } else {
                unlogged.add(line);
            }
        }
    }
}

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

    /** Takes the next step, and returns its verdict if that is an alert. */
    Optional<VerdictRecord> take(InputItem step) throws IOException {
        if (step instanceof InputItem.Judge judge) {
            return judge(judge).filter(record -> record.verdict().status() == Verdict.Status.ALERT);
        }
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
        return Optional.empty();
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

    private Optional<VerdictRecord> judge(InputItem.Judge step) throws IOException {
        String stream = step.stream();
        if (detectors.mustReset(step)) {
            forget(stream);
        }
        Judgement judgement;
        try {
            judgement = detectors.examine(step);
        } catch (RefusedSlabException e) {
            if (step.shown()) {
                refuse(step.place(), Refusal.of(stream, e));
            }
            return Optional.empty();
        }
        if (!step.shown()) {
            incidents.add(stream, judgement, false);
            return Optional.empty();
        }
        judging = true;
        unlogged.forEach(log);
        unlogged.clear();
        Verdict verdict = judgement.verdict();
        VerdictRecord record = new VerdictRecord(stream, verdict, step.source());
        verdicts.write(VerdictCodec.encode(record));
        verdicts.write('\n');
        summary.add(record);
        int life = lives.computeIfAbsent(stream, name -> new Lives()).add(verdict.seq());
        report.add(new VerdictRecord(chartName(stream, life), verdict, step.source()), judgement);
        incidents.add(stream, judgement, true);
        if (scorer.isPresent()) {
            scorer.get().add(stream, verdict);
        }
        return Optional.of(record);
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

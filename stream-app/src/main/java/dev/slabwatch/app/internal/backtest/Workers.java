package dev.slabwatch.app.internal.backtest;

import dev.slabwatch.app.internal.backtest.sweep.Disagreements;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;

/**
 * Hands each step to every run. The runs, and the streams of each, share all cores. One batch is judged while the next is read, and no more are held.
 */
final class Workers implements AutoCloseable {
    private static final int BATCH_STEPS = 512;
    private static final long BATCH_BYTES = 8 << 20;

    private final List<Run> runs;
    private final Optional<Disagreements> disagreements;
    private final ExecutorService pool;
    private List<InputItem> batch = new ArrayList<>();
    private long bytes;

    /** For each run, its alerts in the batch that is being judged, by their places there. */
    private List<CompletableFuture<Map<Integer, VerdictRecord>>> judging = List.of();

    Workers(List<Run> runs, int threads, Optional<Disagreements> disagreements) {
        this.runs = runs;
        this.disagreements = disagreements;
        pool = new ForkJoinPool(threads);
    }

    void add(InputItem step) {
        batch.add(step);
        bytes += step instanceof InputItem.Judge judge ? judge.slab().cells().bytes() : 0;
        if (batch.size() >= BATCH_STEPS || bytes >= BATCH_BYTES) {
            handOver();
        }
    }

    /** Returns once every step has been taken. */
    void finish() {
        handOver();
        collect();
    }

    /**
     * Waits for work in hand, so that the runs can be closed. Its failure would only hide the one that ended the
     * backtest.
     */
    @Override
    public void close() {
        judging.forEach(work -> work.exceptionally(failure -> Map.of()).join());
        pool.shutdown();
    }

    private void handOver() {
        collect();
        List<InputItem> steps = batch;
        judging = runs.stream()
                .map(run -> CompletableFuture.supplyAsync(() -> judge(run, steps), pool))
                .toList();
        batch = new ArrayList<>();
        bytes = 0;
    }

    private static Map<Integer, VerdictRecord> judge(Run run, List<InputItem> steps) {
        try {
            return run.take(steps);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void collect() {
        try {
            List<Map<Integer, VerdictRecord>> alerts =
                    judging.stream().map(CompletableFuture::join).toList();
            if (disagreements.isPresent()) {
                compare(alerts, disagreements.get());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private static void compare(List<Map<Integer, VerdictRecord>> alerts, Disagreements disagreements)
            throws IOException {
        Map<Integer, VerdictRecord> any = new TreeMap<>();
        alerts.forEach(any::putAll);
        for (Map.Entry<Integer, VerdictRecord> alert : any.entrySet()) {
            List<Integer> alerting = IntStream.rangeClosed(1, alerts.size())
                    .filter(run -> alerts.get(run - 1).containsKey(alert.getKey()))
                    .boxed()
                    .toList();
            Verdict verdict = alert.getValue().verdict();
            disagreements.add(alert.getValue().stream(), verdict.seq(), verdict.time(), alerting);
        }
    }
}

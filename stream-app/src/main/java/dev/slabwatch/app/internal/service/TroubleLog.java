package dev.slabwatch.app.internal.service;

import static dev.slabwatch.app.internal.text.Terminal.escape;

import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.service.topology.Observer;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs dead letters, solver failures and changes of shape, but lets no broken producer flood the log. */
final class TroubleLog implements Observer {
    private static final Logger LOG = LoggerFactory.getLogger(TroubleLog.class);
    private static final int LINES_PER_MINUTE = 30;

    private long minuteStart = System.nanoTime();
    private long lines;

    @Override
    public void refused(Refusal refusal, VerdictRecord.Source origin) {
        warn("dead letter: " + refusal.describe(origin));
    }

    @Override
    public void judged(int partition, VerdictRecord record) {
        Verdict verdict = record.verdict();
        if (verdict.notes().contains(Verdict.Note.SOLVER_FAILED)) {
            warn("stream \"" + record.stream() + "\": the refit after slab " + verdict.seq()
                    + " failed numerically; a cold start is tried, and else the last good fit stays");
        }
        if (verdict.notes().contains(Verdict.Note.RESHAPED)) {
            warn("stream \"" + record.stream() + "\" is now " + verdict.shape() + ", and is warming again");
        }
    }

    private synchronized void warn(String line) {
        if (System.nanoTime() - minuteStart > TimeUnit.MINUTES.toNanos(1)) {
            minuteStart = System.nanoTime();
            lines = 0;
        }
        if (++lines <= LINES_PER_MINUTE) {
            LOG.warn("{}", escape(line));
        } else if (lines == LINES_PER_MINUTE + 1) {
            LOG.warn("no more such lines this minute; the metrics and the topics still show every case");
        }
    }
}

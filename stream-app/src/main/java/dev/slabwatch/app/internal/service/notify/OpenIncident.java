package dev.slabwatch.app.internal.service.notify;

import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.app.internal.text.VerdictText;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An incident as a notification tells of it. It is stored as JSON under these field names. Times are the slabs' own, in
 * milliseconds since 1970.
 *
 * @param id the seq of its first alert
 * @param seen the time of the stream's newest slab
 * @param interval the usual time between the stream's slabs
 * @param peak the score of its worst alert, which {@code reasons} and {@code cells} describe
 */
record OpenIncident(
        String stream,
        long id,
        long start,
        long lastAlertSeq,
        long lastAlertTime,
        long seen,
        long interval,
        double peak,
        String reasons,
        String cells) {
    private static final int MOST_CELLS = 5;
    private static final int LONGEST_LINE = 400;

    /** Returns the incident that has just had this alert, given what it was before, if it was open. */
    static OpenIncident with(VerdictRecord alert, long interval, Optional<OpenIncident> before) {
        Verdict verdict = alert.verdict();
        Finding finding = verdict.finding().orElseThrow();
        Optional<OpenIncident> worse = before.filter(earlier -> earlier.peak >= finding.score());
        return new OpenIncident(
                alert.stream(),
                verdict.incident().orElse(verdict.seq()),
                before.map(OpenIncident::start).orElse(verdict.time()),
                verdict.seq(),
                verdict.time(),
                verdict.time(),
                interval,
                worse.map(OpenIncident::peak).orElse(finding.score()),
                worse.map(OpenIncident::reasons).orElseGet(() -> lines(VerdictText.reasons(finding).stream())),
                worse.map(OpenIncident::cells)
                        .orElseGet(() -> lines(
                                finding.outliers().stream().limit(MOST_CELLS).map(VerdictText::cell))));
    }

    OpenIncident seenAt(long time) {
        return new OpenIncident(stream, id, start, lastAlertSeq, lastAlertTime, time, interval, peak, reasons, cells);
    }

    private static String lines(Stream<String> lines) {
        return lines.map(line -> Terminal.escape(Terminal.clip(line, LONGEST_LINE)))
                .collect(Collectors.joining("\n"));
    }
}

package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps the running service's recent verdicts, and answers the page's requests for them. Thread-safe. */
public final class LiveView {
    /** An aborted transaction closes a partition and soon opens it again, so its history waits this long. */
    private static final long GRACE_NANOS = TimeUnit.MINUTES.toNanos(1);

    /** Drawing may take one part in this many of one thread's time, and may save up what it leaves unused. */
    private static final int DRAWING_SHARE = 50;

    private static final long SAVINGS_NANOS = TimeUnit.MINUTES.toNanos(2);
    private static final Pattern DOCUMENT = Pattern.compile("stream/(\\d{1,9})|(alert|cell)/(\\d{1,9})/(\\d{1,18})");

    private final PageHistory history = new PageHistory(PageHistory.Keep.NEWEST);
    private final Set<Integer> owned = new TreeSet<>();
    private final Map<Integer, Long> closedAt = new HashMap<>();
    private final String topic;
    private final LongSupplier nanos;
    private final AtomicLong drawingPaidUntil;
    private final String html = Html.live();
    private final String run = UUID.randomUUID().toString();

    /** Makes the view of a service that reads this topic, with a clock such as {@link System#nanoTime}. */
    public LiveView(String topic, LongSupplier nanos) {
        this.topic = topic;
        this.nanos = nanos;
        this.drawingPaidUntil = new AtomicLong(nanos.getAsLong() - SAVINGS_NANOS);
    }

    public String html() {
        return html;
    }

    /** Returns the JSON at {@code streams}, {@code stream/ID}, {@code alert/ID/SEQ} or {@code cell/ID/FIRST-SEQ}. */
    public Optional<String> document(String path) {
        if (path.equals("streams")) {
            return Optional.of(Json.text(overview()));
        }
        Matcher asked = DOCUMENT.matcher(path);
        if (!asked.matches()) {
            return Optional.empty();
        }
        if (asked.group(1) != null) {
            return history.stream(Long.parseLong(asked.group(1))).map(Json::text);
        }
        long stream = Long.parseLong(asked.group(3));
        long seq = Long.parseLong(asked.group(4));
        return asked.group(2).equals("alert") ? history.alert(stream, seq) : history.cell(stream, seq);
    }

    /** Shows the streams of a partition that this instance has started to judge. */
    public synchronized void opened(int partition) {
        expire();
        closedAt.remove(partition);
        owned.add(partition);
    }

    /** Hides the streams of a partition that this instance has given up. */
    public synchronized void closed(int partition) {
        owned.remove(partition);
        closedAt.put(partition, nanos.getAsLong());
    }

    /** Says whether there is time to draw the pictures of another alert. */
    public boolean wantsComparison() {
        return nanos.getAsLong() - drawingPaidUntil.get() >= 0;
    }

    public void judged(int partition, VerdictRecord verdict, Optional<Comparison> comparison) {
        if (comparison.isEmpty()) {
            history.add(partition, verdict, comparison);
            return;
        }
        long start = nanos.getAsLong();
        history.add(partition, verdict, comparison);
        long cost = DRAWING_SHARE * (nanos.getAsLong() - start);
        drawingPaidUntil.updateAndGet(paid -> Math.max(paid, start - SAVINGS_NANOS) + cost);
    }

    /** Takes what was expected of the slab that was judged last. */
    public void expected(int partition, VerdictRecord verdict, Expectations expectations) {
        history.expected(partition, verdict, expectations);
    }

    public synchronized void forgotten(String stream) {
        owned.forEach(partition -> history.forget(partition, stream));
    }

    private synchronized ObjectNode overview() {
        expire();
        ObjectNode overview =
                history.overview(owned::contains).put("source", topic).put("run", run);
        overview.putArray("lines");
        owned.forEach(overview.putArray("partitions")::add);
        return overview;
    }

    private void expire() {
        Map.copyOf(closedAt).forEach((partition, since) -> {
            if (nanos.getAsLong() - since > GRACE_NANOS) {
                closedAt.remove(partition);
                history.forgetPartition(partition);
            }
        });
    }
}

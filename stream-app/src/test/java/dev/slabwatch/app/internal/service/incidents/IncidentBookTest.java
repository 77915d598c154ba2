package dev.slabwatch.app.internal.service.incidents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;

class IncidentBookTest {
    private static final long HOUR = 3_600_000;

    private final KeyValueStore<Bytes, byte[]> store = new InMemoryKeyValueStore("streams");
    private final List<Incident> changes = new ArrayList<>();
    private final Detector detector = new Detector(DetectorSettings.defaults());
    private final List<Slab> slabs = Samples.slabs(200, 1);
    private IncidentBook book = book();

    @Test
    void anIncidentGoesOnAfterARestoreAndIsGoneFromTheStoreOnceItHasEnded() {
        judge(0, 155, 0);
        book = book();
        assertThat(book.open()).extracting(TrackedIncident::incident).isEqualTo(changes);
        judge(155, 200, 0);
        assertThat(endings()).containsExactly("open", "recovered");
        assertThat(store.approximateNumEntries()).isZero();
    }

    @Test
    void theWallClockEndsASilentIncidentOnceAndSlabsThatWereOnlyHeldUpReopenIt() {
        judge(0, 155, 0);
        book.endSilent(HOUR / 10);
        assertThat(endings()).containsExactly("open");
        book.endSilent(HOUR);
        book = book();
        book.endSilent(2 * HOUR);
        assertThat(endings()).containsExactly("open", "silent");
        judge(155, 200, 0);
        assertThat(endings()).containsExactly("open", "silent", "open", "recovered");
    }

    @Test
    void slabsThatBearTheSilenceOutLeaveItEnded() {
        judge(0, 155, 0);
        book.endSilent(HOUR);
        judge(155, 200, HOUR);
        assertThat(endings()).containsExactly("open", "silent");
        assertThat(store.approximateNumEntries()).isZero();
    }

    @Test
    void anIncidentThatWasStoredInFormatTwoGoesOn() {
        judge(0, 155, 0);
        store.put(Bytes.wrap("\0\0\0\0s".getBytes(UTF_8)), """
                {"stream":"s","id":150,"start":150000,"lastAlertSeq":150,"lastAlertTime":150000,"seen":154000,"interval":1000,"peak":7.5,"reasons":"r\\nq","cells":"c"}""".getBytes(UTF_8));
        book = book();
        assertThat(book.open()).extracting(TrackedIncident::cells).containsExactly("c");
        judge(155, 200, 0);
        assertThat(changes)
                .last()
                .extracting(Incident::id, Incident::headline, Incident::peakScore, Incident::isOpen)
                .containsExactly(150L, "r", 7.5, false);
    }

    private IncidentBook book() {
        return new IncidentBook(
                store,
                (tracked, changed) -> {
                    if (changed) {
                        changes.add(tracked.incident());
                    }
                },
                0);
    }

    private void judge(int from, int to, long delay) {
        slabs.subList(from, to)
                .forEach(slab -> book.add(
                        "s", detector.examine(slab.withTime(slab.time().orElseThrow() + delay), 0), 1000, false, 0));
    }

    private List<String> endings() {
        return changes.stream()
                .map(incident -> incident.ending().map(Incident.Ending::label).orElse("open"))
                .toList();
    }
}

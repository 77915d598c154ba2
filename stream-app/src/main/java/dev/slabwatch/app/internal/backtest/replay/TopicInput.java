package dev.slabwatch.app.internal.backtest.replay;

import dev.slabwatch.app.internal.backtest.BacktestInput;
import dev.slabwatch.app.internal.backtest.InputItem;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.events.Assembler;
import dev.slabwatch.app.internal.input.events.EventDecoder;
import dev.slabwatch.app.internal.input.events.MergingAssembler;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.intake.Arrival;
import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.app.internal.kafka.client.CommandHeader;
import dev.slabwatch.app.internal.kafka.client.TopicReader;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.orders.Reload;
import dev.slabwatch.app.internal.text.Progress;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Part of a topic, whose end is fixed when this is made. It only reads. */
public final class TopicInput implements BacktestInput {
    private final Config config;
    private final Selection selection;
    private final Progress progress;
    private final Notes notes;
    private final Intake intake;
    private final Cluster cluster;
    private final TopicReader reader;
    private final List<TopicReader.Span> spans;
    private final long total;
    private final long now = System.currentTimeMillis();
    private long done;
    private boolean anySelected;

    public TopicInput(Config config, Selection selection, Progress progress) {
        this.config = config;
        this.selection = selection;
        this.progress = progress;
        notes = new Notes(note -> progress.say("note: " + note));
        intake = new Intake(config);
        cluster = new Cluster(config);
        try {
            reader = new TopicReader(cluster, notes);
        } catch (RuntimeException e) {
            cluster.close();
            throw e;
        }
        try {
            spans = fixEnds(selection, cluster, reader, notes);
        } catch (RuntimeException e) {
            reader.close();
            cluster.close();
            throw e;
        }
        total = spans.stream()
                .mapToLong(span -> Math.max(0, span.end() - span.start()))
                .sum();
    }

    @Override
    public String name() {
        return "topic " + selection.topic();
    }

    @Override
    public void play(Consumer<InputItem> receiver) {
        try (EventDecoder decoder = EventDecoder.of(config, false, progress::say)) {
            if (!selection.events()) {
                playSlabs(receiver);
            } else if (config.get(ServiceSettings.EVENT_STREAM).isPresent()) {
                playMergedEvents(decoder, receiver);
            } else {
                playKeyedEvents(decoder, receiver);
            }
        } catch (IOException e) {
            throw Failure.of("cannot use a temporary file", e);
        }
        if (!anySelected) {
            notes.add(
                    "empty",
                    "topic \"" + selection.topic() + "\" has no committed record"
                            + (selection.streams().isEmpty() ? "" : " for --stream " + selection.streams())
                            + (selection.to().equals(Bound.OPEN) ? "" : " before --to"));
        }
    }

    @Override
    public OptionalDouble shareDone() {
        return OptionalDouble.of((double) done / Math.max(1, total));
    }

    @Override
    public boolean mustHaveSlabs() {
        return false;
    }

    @Override
    public List<Notes.Note> notes() {
        return notes.all();
    }

    @Override
    public void close() {
        reader.close();
        cluster.close();
    }

    /**
     * Looks ahead for the reloads, since only the first one says which rules held before it. Every partition has every reload since
     * it was added, so the first partition has them all.
     */
    private List<Reload> reloads() throws IOException {
        List<Reload> reloads = new ArrayList<>();
        reader.read(spans.get(0), record -> {
            if (CommandHeader.isAmong(record.headers()) && admit(record) instanceof Arrival.Reloaded reloaded) {
                reloads.add(reloaded.reload());
            }
        });
        return reloads;
    }

    private Arrival admit(ConsumerRecord<byte[], byte[]> record) {
        return intake.admit(record.key(), record.value(), record.timestamp(), CommandHeader.isAmong(record.headers()));
    }

    private void playSlabs(Consumer<InputItem> receiver) throws IOException {
        List<Reload> reloads = reloads();
        for (TopicReader.Span span : spans) {
            receiver.accept(new InputItem.Begin(reloads));
            RangeFilter range = new RangeFilter(selection, span.partition().partition(), notes, receiver);
            read(span, record -> {
                anySelected |= selection.wants(record.key());
                if (selection.wants(record.key()) || CommandHeader.isAmong(record.headers())) {
                    range.accept(admit(record), source(record), record.timestamp());
                }
            });
            range.finish();
            noteRetention(span, range.firstTime());
        }
    }

    private void playKeyedEvents(EventDecoder decoder, Consumer<InputItem> receiver) throws IOException {
        try (ClosingLog closings = new ClosingLog()) {
            if (config.get(ServiceSettings.EVENTS_TOPIC).equals(Optional.of(selection.topic()))) {
                progress.show("finding where the service closed quiet streams");
                closings.gather(
                        reader,
                        List.of(config.get(ServiceSettings.SLABS_TOPIC), config.get(ServiceSettings.DEAD_LETTER_TOPIC)),
                        selection);
            }
            for (TopicReader.Span span : spans) {
                RangeFilter range = new RangeFilter(selection, span.partition().partition(), notes, receiver);
                ReplayedSlabs slabs = new ReplayedSlabs(config, decoder, selection, range);
                EventReplay events = new EventReplay(config, maxSlabBytes(), decoder, closings.cursor(), slabs);
                read(span, events::accept);
                events.finish(span.end(), now, notes);
                anySelected |= slabs.anySelected();
                range.finish();
                noteRetention(span, range.firstTime());
            }
        }
    }

    /** A stream's events can be in every partition, so all are read before any interval closes, as in a backlog. */
    private void playMergedEvents(EventDecoder decoder, Consumer<InputItem> receiver) throws IOException {
        if (selection.from().time().isEmpty() && !selection.from().equals(Bound.OPEN)) {
            throw Failure.badInput("with event-stream, a slab has no offset of its own, so --from must be a time");
        }
        RangeFilter range = new RangeFilter(selection, 0, notes, receiver);
        ReplayedSlabs slabs = new ReplayedSlabs(config, decoder, selection, range);
        MergingAssembler assembler = new MergingAssembler(config, maxSlabBytes(), decoder, new HeapStore(), slabs, now);
        for (TopicReader.Span span : spans) {
            read(span, record -> {
                slabs.route(record, (stream, event) -> assembler.accept(stream, event, now), stream -> {});
                if (record.offset() % 1024 == 0) {
                    progress.show(100 * done / total + "% of the events are summed");
                }
            });
        }
        assembler.closeBefore(now);
        slabs.closeUnfinished(() -> assembler.closeBefore(ReplayedSlabs.END_OF_TIME), notes);
        anySelected = slabs.anySelected();
        range.finish();
        spans.forEach(span -> noteRetention(span, range.firstTime()));
    }

    private static List<TopicReader.Span> fixEnds(
            Selection selection, Cluster cluster, TopicReader reader, Notes notes) {
        String topic = selection.topic();
        if (cluster.partitions(topic).isEmpty()) {
            throw Failure.badInput("there is no topic \"" + topic + "\" at " + cluster.address());
        }
        Map<TopicPartition, Long> written = cluster.endOffsets(topic);
        List<TopicReader.Span> spans = new ArrayList<>();
        for (TopicReader.Span whole : reader.spans(topic)) {
            long to = selection.to().offset(whole.partition().partition(), Long.MAX_VALUE);
            if (whole.end() < Math.min(to, written.getOrDefault(whole.partition(), 0L))) {
                notes.add(
                        "open-transaction",
                        "the replay of " + whole.partition() + " ends before offset " + whole.end()
                                + ", where a transaction is still open");
            }
            spans.add(new TopicReader.Span(whole.partition(), whole.start(), Math.min(to, whole.end())));
        }
        Stream.of(selection.from(), selection.to())
                .flatMap(bound -> bound.offsets().keySet().stream())
                .filter(partition -> partition >= spans.size())
                .findFirst()
                .ifPresent(partition -> {
                    throw Failure.badInput("topic \"" + topic + "\" has no partition " + partition + "; its last is "
                            + (spans.size() - 1));
                });
        if (cluster.settings(topic).isCompacted()) {
            notes.add(
                    "compacted",
                    "topic \"" + topic + "\" is compacted, so records that the service judged may be gone");
        }
        return spans;
    }

    private void read(TopicReader.Span span, TopicReader.Receiver receiver) throws IOException {
        long before = done;
        reader.read(span, record -> {
            done = before + record.offset() - span.start();
            receiver.accept(record);
        });
        done = before + Math.max(0, span.end() - span.start());
    }

    private void noteRetention(TopicReader.Span span, OptionalLong firstTime) {
        if (span.start() == 0) {
            return;
        }
        Bound from = selection.from();
        boolean eaten = from.time().isPresent()
                ? from.time().getAsLong() < firstTime.orElse(Long.MAX_VALUE)
                : from.offset(span.partition().partition(), 0) < span.start();
        notes.add(
                "retention",
                "retention has removed the records of " + span.partition() + " before offset " + span.start()
                        + (firstTime.isPresent()
                                ? " (the first slab left is of " + Instant.ofEpochMilli(firstTime.getAsLong()) + ")"
                                : "")
                        + (eaten ? ", so part of the range is missing, and" : "; the range is whole, but")
                        + " seqs and verdicts may differ from the service's");
    }

    private int maxSlabBytes() {
        String slabs = config.get(ServiceSettings.SLABS_TOPIC);
        int allowed = config.maxMessageBytes();
        return Assembler.maxSlabBytes(
                config,
                cluster.partitions(slabs).isEmpty()
                        ? allowed
                        : Math.min(allowed, cluster.settings(slabs).maxMessageBytes()));
    }

    static VerdictRecord.Source source(ConsumerRecord<byte[], byte[]> record) {
        return new VerdictRecord.Source(record.topic(), record.partition(), record.offset());
    }
}

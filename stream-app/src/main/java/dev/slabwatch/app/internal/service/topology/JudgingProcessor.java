package dev.slabwatch.app.internal.service.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.board.StreamStatus;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.events.Assembler;
import dev.slabwatch.app.internal.input.intake.Arrival;
import dev.slabwatch.app.internal.input.intake.ForgetCommand;
import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.kafka.client.CommandHeader;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.service.incidents.IncidentBook;
import dev.slabwatch.app.internal.service.incidents.TrackedIncident;
import dev.slabwatch.app.internal.service.sources.PartitionSources;
import dev.slabwatch.app.internal.service.sources.Sources;
import dev.slabwatch.app.internal.service.state.DetectorCache;
import dev.slabwatch.app.internal.service.state.DetectorFault;
import dev.slabwatch.app.internal.service.state.PartitionState;
import dev.slabwatch.app.internal.service.state.Resumptions;
import dev.slabwatch.app.internal.service.state.SilentStreams;
import dev.slabwatch.app.internal.service.state.StoredOrders;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Judges one partition's records. Verdicts, incidents, dead letters and store writes all join the task's transaction. */
final class JudgingProcessor extends ResumingProcessor {
    private static final Logger LOG = LoggerFactory.getLogger(JudgingProcessor.class);

    /** How often silent incidents are looked for, the charts of open ones are posted, and sources' slabs are sent. */
    private static final Duration TICK = Duration.ofSeconds(2);

    /** How often the search for streams to forget goes on. */
    private static final Duration FORGET_TICK = Duration.ofSeconds(1);

    private final Config config;
    private final DetectorCache cache;

    private final List<Observer> observers;
    private final Intake intake;
    private final boolean alertsOnly;
    private @Nullable PartitionState state;
    private @Nullable StoredOrders orders;
    private @Nullable SilentStreams silence;
    private @Nullable IncidentBook incidents;
    private @Nullable PartitionSources sources;

    JudgingProcessor(Config config, Surroundings around, Resumptions resumptions) {
        super(SlabTopology.STORE, SlabTopology.DEAD_LETTERS, around, resumptions);
        this.config = config;
        this.cache = around.cache();

        this.observers = around.observers();
        this.intake = new Intake(config);
        this.alertsOnly = config.get(ServiceSettings.ALERTS_ONLY);
    }

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
        super.init(context);
        orders = new StoredOrders(context.getStateStore(SlabTopology.STORE), config);
        state = new PartitionState(context.getStateStore(SlabTopology.STORE), cache, config::forStream, orders.log());
        IncidentBook book =
                new IncidentBook(context.getStateStore(SlabTopology.STORE), this::track, context.currentSystemTimeMs());
        incidents = book;
        PartitionSources followed = new PartitionSources(
                around.sources(),
                context,
                context.getStateStore(SlabTopology.STORE),
                around.partitions(),
                Assembler.maxSlabBytes(config, around.slabBytes()),
                slab -> send(slab, SlabTopology.SOURCE_SLABS));
        sources = followed;
        context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, now -> {
            book.endSilent(now);
            postForObservers(true);
            followed.tick(now);
        });
        silence = new SilentStreams(context.getStateStore(SlabTopology.STORE));
        config.get(ServiceSettings.FORGET_AFTER)
                .ifPresent(after ->
                        context.schedule(FORGET_TICK, PunctuationType.WALL_CLOCK_TIME, now -> askToForget(now, after)));
        observers.forEach(observer -> observer.opened(partition()));
        book.open().forEach(incident -> observers.forEach(observer -> observer.inherited(partition(), incident)));
    }

    @Override
    void take(Record<byte[], byte[]> record) {
        if (around.exhaustions().isHopeless(source())) {
            refuse(record, source(), Refusal.outOfHeap(record.key()));
            return;
        }
        try {
            handle(
                    intake.admit(
                            record.key(), record.value(), record.timestamp(), CommandHeader.isAmong(record.headers())),
                    record);
        } catch (OutOfMemoryError e) {
            // Writes may be half done, so the service must stop. The count keeps that from going on for ever.
            cache.clear();
            around.exhaustions().add(source());
            throw e;
        }
    }

    private void handle(Arrival arrival, Record<byte[], byte[]> record) {
        if (arrival instanceof Arrival.Accepted accepted) {
            judge(accepted, record);
        } else if (arrival instanceof Arrival.Tombstone tombstone) {
            forget(tombstone.stream());
        } else if (arrival instanceof Arrival.Ordered ordered) {
            Objects.requireNonNull(orders).add(ordered.order());
            post(Posting.of(ordered.order()));
        } else if (arrival instanceof Arrival.Reloaded reloaded) {
            Objects.requireNonNull(orders).add(reloaded.reload());
        } else if (arrival instanceof ForgetCommand command) {
            if (Objects.requireNonNull(silence).isStillSilent(command.stream(), command.lastSeq())) {
                LOG.info(
                        "stream \"{}\" has been silent for forget-after, and is forgotten",
                        Terminal.escape(command.stream()));
                forget(command.stream());
            }
        } else if (arrival instanceof Refusal refusal) {
            refuse(record, source(), refusal);
        }
    }

    private void forget(String stream) {
        Objects.requireNonNull(state).forget(stream);
        announceForgotten(stream);
    }

    private void announceForgotten(String stream) {
        Objects.requireNonNull(incidents).forget(stream);
        post(Posting.forgetting(stream));
        observers.forEach(observer -> observer.forgotten(stream));
    }

    /** The command goes through the slabs topic, so that it comes after any backlog, and a replay meets it too. */
    private void askToForget(long now, long after) {
        Objects.requireNonNull(silence)
                .sweep(
                        now,
                        after,
                        (stream, lastSeq) -> send(
                                new Record<>(
                                        stream.getBytes(UTF_8),
                                        new ForgetCommand(stream, now, partition(), readOffset(), lastSeq).toJson(),
                                        now,
                                        CommandHeader.of(ForgetCommand.NAME)),
                                SlabTopology.COMMANDS));
    }

    /** Streams closes a task whenever its transaction aborts, so no detector outlives work that was not committed. */
    @Override
    public void close() {
        Optional.ofNullable(sources).ifPresent(PartitionSources::close);
        if (state != null) {
            state.close();
            state = null;
            observers.forEach(observer -> observer.closed(partition()));
        }
    }

    private void judge(Arrival.Accepted accepted, Record<byte[], byte[]> record) {
        PartitionState.Judged judged;
        try {
            judged = Objects.requireNonNull(state).judge(accepted, record.value(), listener(accepted.stream()));
        } catch (RefusedSlabException e) {
            refuse(record, source(), Refusal.of(accepted.stream(), e));
            return;
        } catch (DetectorFault e) {
            if (e.getCause() instanceof OutOfMemoryError) {
                // No record or verdict has been stored yet, so the slab is tried again with an empty cache.
                // After too many tries, it is refused.
                cache.clear();
                around.exhaustions().add(source());
                take(record);
                return;
            }
            LOG.error("the detector failed on {}", source(), e);
            refuse(record, source(), Refusal.internal(accepted.stream(), Objects.requireNonNull(e.getCause())));
            return;
        }
        Verdict verdict = judged.judgement().verdict();
        VerdictRecord published = new VerdictRecord(accepted.stream(), verdict, Optional.of(source()));
        if (!alertsOnly || verdict.status() == Verdict.Status.ALERT) {
            Headers headers =
                    new RecordHeaders().add("status", verdict.status().label().getBytes(UTF_8));
            send(record.withValue(VerdictCodec.encode(published)).withHeaders(headers), SlabTopology.VERDICTS);
        }

        long now = context().currentSystemTimeMs();
        Header origin = record.headers().lastHeader(Sources.HEADER);
        boolean backfill = origin != null && Arrays.equals(origin.value(), Sources.BACKFILL.getBytes(UTF_8));
        if (origin != null) {
            around.sources().judged(record.timestamp(), now);
        }
        for (Observer observer : observers) {
            observer.timed(judged.work(), record.timestamp());
            if (backfill) {
                observer.backfilled(partition(), published);
            } else {
                observer.judged(partition(), published);
            }
        }
        Objects.requireNonNull(incidents).add(accepted.stream(), judged.judgement(), judged.interval(), backfill, now);
        post(Posting.of(new StreamStatus(
                accepted.stream(),
                verdict.status(),
                verdict.seq(),
                verdict.time(),
                verdict.shape(),
                now,
                judged.interval())));
    }

    private PartitionState.Listener listener(String stream) {
        return new PartitionState.Listener() {
            @Override
            public void judged(Judgement slab) {
                observers.forEach(observer -> observer.examined(partition(), stream, slab));
            }

            @Override
            public void reset() {
                announceForgotten(stream);
            }

            @Override
            public void scheduled(Order window) {
                post(Posting.of(window));
            }
        };
    }

    private void track(TrackedIncident incident, boolean changed) {
        observers.forEach(observer -> observer.tracked(partition(), incident));
        if (changed) {
            post(Posting.of(incident.toRecord()));
            postForObservers(false);
        }
    }

    private void postForObservers(boolean all) {
        observers.forEach(observer -> observer.postings(partition(), all).forEach(this::post));
    }

    private void post(Posting posting) {
        if (around.boardTopics().contains(posting.topic())) {
            context()
                    .forward(
                            new Record<>(
                                    posting.key(), posting.value(), context().currentSystemTimeMs()),
                            posting.topic().name());
        } else {
            around.unposted().accept(posting);
        }
    }

    private int partition() {
        return context().taskId().partition();
    }
}

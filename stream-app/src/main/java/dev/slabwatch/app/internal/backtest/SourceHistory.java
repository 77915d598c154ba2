package dev.slabwatch.app.internal.backtest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.NamePattern;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.app.internal.input.prometheus.QueryReader;
import dev.slabwatch.app.internal.input.prometheus.RangeQuery;
import dev.slabwatch.app.internal.input.prometheus.SourceSteps;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.data.Slab;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The history of a source in the configuration, as the streams that the service would make of it. */
public final class SourceHistory implements BacktestInput {
    private final RangeQuery query;
    private final List<NamePattern> wanted;
    private final Intake intake;
    private final SourceSteps steps;

    /** {@code wanted} picks streams, and is empty for all. */
    public SourceHistory(RangeQuery query, List<NamePattern> wanted, Config config, Consumer<String> log) {
        this.query = query;
        this.wanted = wanted;
        this.intake = new Intake(config);
        this.steps = new SourceSteps(query, false, config, QueryReader.of(log, new CompletableFuture<>()));
    }

    @Override
    public String name() {
        return "source " + query.source().name();
    }

    @Override
    public void play(Consumer<InputItem> receiver) {
        Set<String> passedOver = new TreeSet<>();
        boolean any = false;
        for (Optional<SourceSteps.SourceStep> step = steps.next(); step.isPresent(); step = steps.next()) {
            String place = "the step at " + Instant.ofEpochMilli(step.get().time());
            for (Map.Entry<String, Slab> slab : step.get().slabs().entrySet()) {
                String stream = slab.getKey();
                if (wanted.isEmpty() || wanted.stream().anyMatch(pattern -> pattern.matches(stream))) {
                    any = true;
                    receiver.accept(item(stream, slab.getValue(), place));
                } else {
                    passedOver.add(stream);
                }
            }
        }
        if (!any) {
            throw Failure.badInput(
                    passedOver.isEmpty()
                            ? "the queries of " + name() + " give no series from " + Instant.ofEpochMilli(query.from())
                                    + " to " + Instant.ofEpochMilli(query.to())
                            : "--stream matches no stream of " + name() + ", which are "
                                    + Terminal.clip(String.join(", ", passedOver), 400));
        }
    }

    @Override
    public OptionalDouble shareDone() {
        return steps.shareDone();
    }

    @Override
    public boolean mustHaveSlabs() {
        return true;
    }

    @Override
    public List<Notes.Note> notes() {
        return steps.notes();
    }

    @Override
    public void close() {}

    private InputItem item(String stream, Slab slab, String place) {
        return intake.checkKey(stream.getBytes(UTF_8))
                .<InputItem>map(refusal -> new InputItem.Refuse(place, refusal))
                .orElseGet(
                        () -> new InputItem.Judge(stream, slab, OptionalLong.empty(), Optional.empty(), place, true));
    }
}

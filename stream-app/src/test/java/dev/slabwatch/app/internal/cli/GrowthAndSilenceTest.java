package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.kafka.client.SlabSender;
import dev.slabwatch.app.internal.service.Service;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Topics that get more partitions, and streams that end. */
class GrowthAndSilenceTest extends OwnApplication {

    private static final List<Slab> SLABS = Samples.slabs(80, 1);
    private static final List<String> STREAMS =
            IntStream.range(0, 12).mapToObj(n -> "stream-" + n).toList();

    @Test
    void addedPartitionsAreReportedAndAfterTheMoveEveryStreamCarriesOn() throws Exception {
        Config two = config("partitions=2");
        try (Service service = new Service(two)) {
            send(0, 60);
            awaitJudged(service);
            cluster.grow(name + ".slabs", 3);
            await(service, () -> get(service, "/metrics").contains("slabwatch_unjudged_partitions 1.0"));
            assertThat(get(service, "/health/ready")).contains("not ready", "from 2 to 3", "slabwatch repartition");
            assertThat(repartition().log()).contains("still running");
        }
        send(60, 70);
        assertThatThrownBy(() -> new Service(two).close()).hasMessageContaining("slabwatch repartition");
        assertThat(repartition().out()).contains("now has 3 partitions");
        assertThat(repartition().out()).contains("nothing to move");
        try (Service service = new Service(two)) {
            send(70, 80);
            awaitJudged(service);
        }
        Detector unbroken = new Detector(two.detector());
        List<Verdict> expected = SLABS.stream().map(unbroken::judge).toList();
        assertThat(verdicts().values())
                .hasSize(STREAMS.size())
                .allSatisfy(own -> assertThat(own).containsExactlyInAnyOrderElementsOf(expected));
    }

    @Test
    void aSilentStreamIsForgottenAndAReplayAgrees() throws Exception {
        try (Service service = new Service(config("forget-after=1s"))) {
            send(0, 1);
            await(service, () -> read(name + ".slabs").size() >= 2 * STREAMS.size());
            send(1, 2);
            await(service, () -> read(name + ".alerts").size() == 2 * STREAMS.size());
        }
        assertThat(verdicts().get("stream-3")).extracting(Verdict::seq).containsExactly(0L, 0L);
        Path out = folder.resolve(name + "-replay");
        command("backtest", "--topic", name + ".slabs", "--out", out.toString());
        assertThat(Files.readAllLines(out.resolve("verdicts.jsonl")))
                .containsExactlyInAnyOrderElementsOf(read(name + ".alerts").stream()
                        .map(record -> new String(record.value(), UTF_8))
                        .toList());
    }

    private Outcome repartition() {
        return command("repartition");
    }

    private void send(int from, int to) {
        try (SlabSender sender = new SlabSender(cluster, name + ".slabs")) {
            SLABS.subList(from, to)
                    .forEach(slab -> STREAMS.forEach(stream -> sender.send(stream, SlabCodec.toJson(slab), "a slab")));
            sender.flush();
        }
    }

    private Map<String, List<Verdict>> verdicts() {
        return read(name + ".alerts").stream()
                .map(record -> VerdictCodec.decode(record.value()))
                .collect(Collectors.groupingBy(
                        VerdictRecord::stream, Collectors.mapping(VerdictRecord::verdict, Collectors.toList())));
    }
}

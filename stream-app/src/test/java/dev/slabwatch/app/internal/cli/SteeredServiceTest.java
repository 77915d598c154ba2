package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Assignment;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ConfigLoader;
import dev.slabwatch.app.internal.service.Reloader;
import dev.slabwatch.app.internal.service.Service;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictCodec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.Test;

/** Commands and reloads, on a real broker. */
class SteeredServiceTest extends OwnApplication {
    private static final List<String> STREAMS = List.of("shop-a", "shop-b", "other");
    private static final List<Integer> SPIKES = List.of(150, 200, 250, 300, 350);

    @Test
    void commandsAndReloadsOutliveALostDiskAndAReplayGivesTheSameVerdicts() throws Exception {
        Path file = Files.writeString(folder.resolve(name + ".yaml"), "labels: {team: a}");
        admin.createTopics(List.of(new NewTopic(name + ".slabs", STREAMS.size(), (short) 1)))
                .all()
                .get();
        send(0, 180);
        Config first = load(file, "one");
        try (Service service = new Service(first)) {
            service.follow(new Reloader(file, first, () -> load(file, "one")));
            awaitJudged(service);
            assertThat(command(
                                    "quiet",
                                    "shop-*",
                                    "--cells=2,*",
                                    "--at=1970-01-01T00:03:10Z",
                                    "--for=20s",
                                    "--comment=upgrade")
                            .out())
                    .contains("2 streams: shop-a, shop-b");
            assertThat(command("streams", "--json", "--stream=shop-a").out()).contains("\"quiet\":[{\"cells\":\"2,*\"");
            assertThat(command("mark", "other", "150", "expected").status()).isZero();
            assertThat(command("mark", "other", "7", "real").log()).contains("incident #7 is not among");
            assertThat(command("reset", "shop-b").log()).contains("nothing was reset");
            assertThat(command("reset", "nobody", "--yes").log()).contains("no stream matches");
            assertThat(command("reset", "shop-b", "--yes", "--at=1970-01-01T00:05:30Z")
                            .status())
                    .isZero();
            send(180, 270);
            Files.writeString(file, "streams: {shop-a: {direction: down}}");
            await(
                    service,
                    () -> read(name + ".slabs").stream()
                                    .filter(record -> new String(record.value(), UTF_8).contains("\"reload\""))
                                    .count()
                            == STREAMS.size());
            send(270, 320);
            awaitJudged(service);
            assertThat(command("streams", "--json").out()).doesNotContain("upgrade");
        }
        send(320, 360);
        try (Service service = new Service(load(file, "two"))) {
            awaitJudged(service);
        }

        List<String> live = read(name + ".alerts").stream()
                .map(record -> new String(record.value(), UTF_8))
                .toList();
        assertThat(live.stream()
                        .map(line -> VerdictCodec.decode(line.getBytes(UTF_8)))
                        .filter(record -> record.verdict().status() == Verdict.Status.ALERT)
                        .map(record -> record.stream() + " " + record.verdict().seq()))
                .containsExactlyInAnyOrder(
                        "shop-a 150", "shop-a 250", "shop-b 150", "shop-b 250", "shop-b 300", "other 150");
        Path out = folder.resolve(name + "-replay");
        command("backtest", "--topic", name + ".slabs", "--config", file.toString(), "--out", out.toString());
        assertThat(Files.readAllLines(out.resolve("verdicts.jsonl"))).containsExactlyInAnyOrderElementsOf(live);
    }

    private Config load(Path file, String disk) {
        return ConfigLoader.load(
                Optional.of(file),
                Map.of(),
                Stream.of(settings("data-dir=" + folder.resolve(name + disk)))
                        .map(setting -> setting.split("=", 2))
                        .map(parts -> new Assignment(parts[0], parts[1], "a test"))
                        .toList());
    }

    /** Each stream goes to a partition that its key does not choose. */
    private void send(int from, int to) throws Exception {
        try (Producer<byte[], byte[]> producer = cluster.clients().producer()) {
            List<Future<RecordMetadata>> sent = new ArrayList<>();
            for (Slab slab : Samples.slabs(to, 1).subList(from, to)) {
                double[] values = slab.toArray();
                long time = slab.time().orElseThrow();
                values[13] += SPIKES.contains((int) (time / 1000)) && time / 1000 != Samples.SPIKE ? 500 : 0;
                byte[] value = SlabCodec.toJson(Slab.dense(slab.shape(), values).withTime(time));
                STREAMS.forEach(stream -> sent.add(producer.send(new ProducerRecord<>(
                        name + ".slabs", STREAMS.indexOf(stream), stream.getBytes(UTF_8), value))));
            }
            for (Future<RecordMetadata> one : sent) {
                one.get();
            }
        }
    }
}

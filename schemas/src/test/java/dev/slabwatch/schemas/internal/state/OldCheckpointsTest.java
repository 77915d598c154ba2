package dev.slabwatch.schemas.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens the checkpoints of {@link OldStreams}, which remember far more than their windows hold. */
class OldCheckpointsTest {
    private static final int FAULT = OldStreams.STORED + 300;
    private static final int FAULT_SLABS = 10;

    @ParameterizedTest
    @ValueSource(strings = {"habits", "walks"})
    void aStreamOfFormatTwoGoesOnQuietlyAndAFaultAlertsForAsLongAsItLasts(String name) throws IOException {
        List<Slab> slabs = OldStreams.slabs(name);
        Checkpoint checkpoint = read(name);
        Detector detector = Detector.restore(
                DetectorSettings.defaults().with("false-alarm-rate", "0.0001"),
                checkpoint,
                seq -> slabs.get((int) seq));

        List<Integer> notNormal = new ArrayList<>();
        for (int t = OldStreams.STORED; t < slabs.size(); t++) {
            Slab slab = slabs.get(t);
            double[] values = slab.toArray().clone();
            values[0] += t >= FAULT && t < FAULT + FAULT_SLABS ? 200 : 0;
            Verdict verdict = detector.judge(
                    Slab.dense(slab.shape(), values).withTime(slab.time().orElseThrow()));
            if (verdict.status() != Verdict.Status.NORMAL) {
                notNormal.add(t);
            }
        }

        assertThat(checkpoint.version()).isEqualTo(2);
        assertThat(notNormal)
                .containsExactlyElementsOf(
                        IntStream.range(FAULT, FAULT + FAULT_SLABS).boxed().toList());
    }

    private static Checkpoint read(String name) throws IOException {
        Path path = Path.of("src/test/resources/checkpoints-v2", name + ".gz");
        try (InputStream in = new GZIPInputStream(Files.newInputStream(path))) {
            return CheckpointCodec.decode(in.readAllBytes());
        }
    }
}

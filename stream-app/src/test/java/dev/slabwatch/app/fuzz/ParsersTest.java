package dev.slabwatch.app.fuzz;

import static dev.slabwatch.app.fuzz.ParserSamples.bytes;
import static dev.slabwatch.app.fuzz.ParserSamples.input;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.sun.management.ThreadMXBean;
import dev.slabwatch.app.fuzz.Parsers.Parser;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ParsersTest {
    private static final byte[] AWKWARD = bytes("\0\u00ff\u007f\u0080\"',;:[]{}-.09e\n\\ ");

    @Test
    void everySampleIsRead() throws IOException {
        for (byte[] sample : ParserSamples.all()) {
            assertThat(Parsers.isRead(sample))
                    .as(HexFormat.of().formatHex(sample))
                    .isTrue();
        }
    }

    @Test
    void aDamagedSampleIsReadOrRefusedInWords() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (byte[] sample : ParserSamples.all()) {
            for (int trial = 0; trial < 100; trial++) {
                byte[] damaged = random.nextInt(5) == 0
                        ? Arrays.copyOf(sample, random.nextInt(2, sample.length))
                        : sample.clone();
                for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
                    damaged[random.nextInt(1, Math.min(damaged.length, 250))] = AWKWARD[random.nextInt(AWKWARD.length)];
                }
                assertThatCode(() -> Parsers.isRead(damaged))
                        .as(HexFormat.of().formatHex(damaged))
                        .doesNotThrowAnyException();
            }
        }
    }

    @Test
    void hugeNestedAndFalselySizedInputsAreRefusedBeforeMuchIsAllocated() throws IOException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        byte[] png = ParserSamples.image("png");
        ByteBuffer.wrap(png).putInt(16, 60_000).putInt(20, 60_000);
        String deep = "[".repeat(200_000);
        for (byte[] hostile : List.of(
                input(Parser.RECORD, png),
                input(Parser.RECORD, ParserSamples.npy("(40000, 40000)", 16)),
                input(Parser.RECORD, ParserSamples.npy("(300, 300)", 16)),
                input(Parser.RECORD, bytes("{\"values\": " + deep)),
                input(Parser.RECORD, bytes("{\"other\": " + deep)),
                input(Parser.RECORD, bytes("{\"values\": [" + "1,".repeat(200_000) + "1]}")),
                input(Parser.RECORD, bytes("{\"shape\": [2000000000, 2000000000, 2000000000], \"cells\": []}")),
                input(Parser.RECORD, bytes("\u001a\u00ff\u00ff\u00ff\u00ff\u0007")),
                input(Parser.FILE, ParserSamples.npy("(2, 40000, 40000)", 16)),
                input(Parser.FILE, ParserSamples.wav(30_000, 2_000_000_000, 16)),
                input(Parser.VERDICT, bytes("{\"reasons\": " + deep)),
                input(Parser.SETTINGS, bytes("rank: " + deep)))) {
            String start = HexFormat.of().formatHex(hostile, 0, Math.min(hostile.length, 40));
            long before = threads.getCurrentThreadAllocatedBytes();
            assertThat(Parsers.isRead(hostile)).as(start).isFalse();
            assertThat(threads.getCurrentThreadAllocatedBytes() - before)
                    .as(start)
                    .isLessThan(64L << 20);
        }
    }
}

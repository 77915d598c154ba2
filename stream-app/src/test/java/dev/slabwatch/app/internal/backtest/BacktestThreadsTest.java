package dev.slabwatch.app.internal.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.internal.backtest.sweep.Sweep;
import dev.slabwatch.app.internal.config.Assignment;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ConfigLoader;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.text.Progress;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.VerdictCodec;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacktestThreadsTest {
    @TempDir
    Path folder;

    @Test
    void manyThreadsWriteTheSameFilesAsOneAndKeepTheOrderOfTheSlabs() throws IOException {
        Path one = backtest(1);
        Path many = backtest(4);

        for (String file : List.of("verdicts.jsonl", "incidents.jsonl", "summary.json", "report.html")) {
            assertThat(many.resolve(file)).hasSameBinaryContentAs(one.resolve(file));
        }
        assertThat(Files.readAllLines(many.resolve("incidents.jsonl"))).hasSizeGreaterThanOrEqualTo(5);
        assertThat(Files.readAllLines(many.resolve("verdicts.jsonl")).stream()
                        .map(line -> VerdictCodec.decode(line.getBytes(StandardCharsets.UTF_8)).stream()))
                .containsExactlyElementsOf(history().stream()
                        .filter(step -> step instanceof InputItem.Judge judge
                                && judge.slab().shape().cells() == 6)
                        .map(step -> ((InputItem.Judge) step).stream())
                        .toList());
    }

    /** Five streams in no fixed order, with wild values, a slab of the wrong shape, and a stream that is deleted. */
    private static List<InputItem> history() {
        SplittableRandom random = new SplittableRandom(1);
        List<InputItem> steps = new ArrayList<>();
        for (int n = 0; n < 1500; n++) {
            double[] values = random.doubles(n == 700 ? 4 : 6).toArray();
            values[0] += n > 400 && n % 90 == 0 ? 50 : 0;
            steps.add(new InputItem.Judge(
                    "s" + random.nextInt(5),
                    Slab.dense(Shape.of(values.length), values),
                    OptionalLong.of(60_000L * n),
                    Optional.empty(),
                    "line " + n,
                    true));
        }
        steps.add(905, new InputItem.Forget("s2"));
        return steps;
    }

    private Path backtest(int threads) {
        Config config = ConfigLoader.load(
                Optional.empty(), Map.of(), List.of(new Assignment("threads", "" + threads, "--set")));
        Path out = folder.resolve("threads-" + threads);
        try (Progress progress = Progress.on(new PrintWriter(Writer.nullWriter()), Map.of())) {
            new Backtest(
                            Sweep.combinations(List.of(), config),
                            Optional.empty(),
                            Optional.empty(),
                            List.of(),
                            out,
                            progress)
                    .run(new Listed(history()));
        }
        return out;
    }

    private record Listed(List<InputItem> steps) implements BacktestInput {
        @Override
        public String name() {
            return "steps";
        }

        @Override
        public void play(Consumer<InputItem> receiver) {
            steps.forEach(receiver);
        }

        @Override
        public OptionalDouble shareDone() {
            return OptionalDouble.empty();
        }

        @Override
        public boolean mustHaveSlabs() {
            return true;
        }

        @Override
        public List<Notes.Note> notes() {
            return List.of();
        }

        @Override
        public void close() {}
    }
}

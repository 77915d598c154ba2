package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.files.SlabFile;
import dev.slabwatch.app.internal.files.Timetable;
import dev.slabwatch.app.internal.intake.Intake;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads a file of slabs. */
final class FileOptions {
    static final String FILE = "A .npy file whose first axis is time, JSON Lines, or a folder of images.";

    @Option(names = "--stream", paramLabel = "NAME", description = "The stream's name. Default: the file's name.")
    private @Nullable String stream;

    @Option(
            names = "--start",
            paramLabel = "TIME",
            description = "The first slab's time, for slabs that have none. Default with --every: 1970-01-01.")
    private @Nullable String start;

    @Option(
            names = "--every",
            paramLabel = "STEP",
            description = "The time between such slabs, such as 10s, 5m, 1h, 1d or 1mo. Default with --start: 1s.")
    private @Nullable String every;

    boolean anyGiven() {
        return stream != null || start != null || every != null;
    }

    SlabFile open(Path file, Config config) {
        Optional<Timetable> timetable = start == null && every == null
                ? Optional.empty()
                : Optional.of(Timetable.parse(
                        Objects.requireNonNullElse(start, "1970-01-01"), Objects.requireNonNullElse(every, "1s")));
        return new SlabFile(file, timetable, config);
    }

    String stream(Path file, Config config) {
        String fileName = String.valueOf(file.toAbsolutePath().normalize().getFileName());
        String name = Objects.requireNonNullElse(
                stream, Files.isDirectory(file) ? fileName : fileName.replaceFirst("(?<=.)\\.[^.]*$", ""));
        if (name.isEmpty()) {
            throw Failure.badInput("--stream needs a name that is not empty");
        }
        new Intake(config).checkKey(name.getBytes(UTF_8)).ifPresent(refusal -> {
            throw Failure.badInput("--stream: " + refusal.message());
        });
        return name;
    }
}

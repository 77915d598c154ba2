package dev.slabwatch.app.internal.cli;

import static dev.slabwatch.app.internal.config.ServiceSettings.BOOTSTRAP_SERVER;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.input.files.SlabFile;
import dev.slabwatch.app.internal.kafka.client.FileFeed;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "feed", description = "Sends a file's slabs to the slabs topic.")
final class FeedCommand extends ConfiguredCommand {
    @Parameters(paramLabel = "FILE", description = FileOptions.FILE)
    private Path file = Path.of("");

    @Mixin
    private FileOptions options = new FileOptions();

    FeedCommand(Console console) {
        super(console, BOOTSTRAP_SERVER);
    }

    @Override
    void run(Config config) {
        try (SlabFile slabs = options.open(file, config, console.log())) {
            new FileFeed(slabs, options.stream(file, config), config, console.log()).run();
        }
    }
}

package dev.slabwatch.app.internal.cli;

import static dev.slabwatch.app.internal.config.ServiceSettings.BOOTSTRAP_SERVER;
import static dev.slabwatch.app.internal.config.ServiceSettings.DATA_DIR;
import static dev.slabwatch.app.internal.config.ServiceSettings.HTTP_PORT;
import static dev.slabwatch.app.internal.config.ServiceSettings.KAFKA_PORT;

import dev.slabwatch.app.internal.cli.demo.Demo;
import dev.slabwatch.app.internal.cli.demo.TemporaryFolder;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.SlabFile;
import dev.slabwatch.app.internal.kafka.broker.Loopback;
import dev.slabwatch.app.internal.kafka.client.SourceFeed;
import dev.slabwatch.model.settings.Setting;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "demo", description = "Runs a broker, the service and a feed, and prints the alerts.")
final class DemoCommand extends ConfiguredCommand {
    @Parameters(
            paramLabel = "FILE",
            arity = "0..1",
            description = FileOptions.FILE + " Default: simulated streams with known incidents.")
    private @Nullable Path file;

    @Option(names = "--exit", description = "Stops when the feed has been judged.")
    private boolean exit;

    @Mixin
    private FileOptions options = new FileOptions();

    DemoCommand(Console console) {
        super(console, BOOTSTRAP_SERVER, DATA_DIR, HTTP_PORT, KAFKA_PORT);
    }

    @Override
    String defaultText(Setting<?> setting) {
        return setting.equals(DATA_DIR) ? "a temporary folder" : setting.defaultText();
    }

    @Override
    void run(Config given) {
        Config config = given;
        for (Setting<Integer> port : List.of(HTTP_PORT, KAFKA_PORT)) {
            if (!config.isGiven(port) && !Loopback.isFree(config.get(port))) {
                config = config.with(port, "0");
            }
        }
        if (config.isGiven(DATA_DIR)) {
            runIn(config);
        } else {
            try (TemporaryFolder folder = new TemporaryFolder()) {
                runIn(config.with(DATA_DIR, folder.path().toString()));
            }
        }
    }

    private void runIn(Config config) {
        if (file != null) {
            try (SlabFile slabs = options.open(file, config, console.log())) {
                show(Optional.of(new SourceFeed(slabs, options.stream(file, config), config, console.log())), config);
            }
        } else if (options.anyGiven()) {
            throw Failure.badInput("--stream and the options that say how to read a file need a FILE");
        } else {
            show(Optional.empty(), config);
        }
    }

    private void show(Optional<SourceFeed> feed, Config config) {
        new Demo(feed, console.out(), console.log(), console.stopRequest().get()).run(config, exit);
    }
}

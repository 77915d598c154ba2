package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.internal.backtest.Backtest;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.files.SlabFile;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "backtest", description = "Judges a file as the service would, with no broker.")
final class BacktestCommand extends ConfiguredCommand {
    @Parameters(paramLabel = "FILE", description = FileOptions.FILE)
    private Path file = Path.of("");

    @Option(
            names = "--out",
            paramLabel = "DIR",
            required = true,
            description = "The folder for verdicts.jsonl and summary.json.")
    private Path folder = Path.of("");

    @Mixin
    private FileOptions options = new FileOptions();

    BacktestCommand(Console console) {
        super(console);
    }

    @Override
    void run(Config config) {
        try (SlabFile slabs = options.open(file, config, console.log())) {
            new Backtest(config, folder, console.log()).run(slabs, options.stream(file, config));
        }
    }
}

package dev.slabwatch.benchmarks;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.benchmarks.accuracy.AblationCommand;
import dev.slabwatch.benchmarks.accuracy.AccuracyCommand;
import dev.slabwatch.benchmarks.accuracy.FeedbackCommand;
import dev.slabwatch.benchmarks.graphs.GraphCommand;
import dev.slabwatch.benchmarks.papers.PapersCommand;
import dev.slabwatch.benchmarks.speed.KernelTimings;
import dev.slabwatch.benchmarks.speed.SizingCommand;
import dev.slabwatch.benchmarks.speed.SpeedCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The program behind {@code benchmarks/run}: one subcommand for each kind of measurement. */
@Command(
        name = "benchmarks/run",
        description = "Measures Slabwatch beside its peers.",
        subcommands = {
            AblationCommand.class,
            FeedbackCommand.class,
            AccuracyCommand.class,
            GraphCommand.class,
            PapersCommand.class,
            SizingCommand.class,
            SpeedCommand.class,
            KernelTimings.class
        })
public final class Benchmarks {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Benchmarks() {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Benchmarks())
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((error, command, parsed) -> {
                    if (error instanceof Failure failure) {
                        command.getErr().println(Terminal.escape("benchmarks: " + failure.getMessage()));
                        return failure.status();
                    }
                    throw error;
                })
                .execute(arguments));
    }
}

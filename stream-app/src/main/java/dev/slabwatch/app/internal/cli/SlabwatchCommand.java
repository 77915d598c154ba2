package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.settings.SettingException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line: picks a command, and turns whatever goes wrong into a line and an exit status. */
@Command(
        name = "slabwatch",
        description = "Finds anomalies in streams of matrices, frames and other arrays. Try: slabwatch demo",
        mixinStandardHelpOptions = true,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        scope = ScopeType.INHERIT,
        versionProvider = SlabwatchCommand.Version.class)
public final class SlabwatchCommand {
    private static final Pattern SECRET = Pattern.compile("(?i)password|jaas|secret|keystore\\.key");

    private SlabwatchCommand() {}

    /** Runs one command and returns its exit status. */
    public static int execute(Console console, String... arguments) {
        CommandLine commands = new CommandLine(new SlabwatchCommand());
        addCommands(commands, console, arguments.length == 0 ? "" : arguments[0]);
        commands.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(console.out())
                .setErr(console.log())
                .setParameterExceptionHandler((error, given) -> badUsage(error, given, console.log()))
                .setExecutionExceptionHandler((error, command, parsed) -> failed(error, console.log()));
        if (arguments.length == 0) {
            commands.usage(console.log());
            return Failure.BAD_INPUT;
        }
        try {
            return commands.execute(arguments);
        } catch (OutOfMemoryError e) {
            return failed(Failure.of("out of memory; give Java more, as in JAVA_OPTS=-Xmx4g"), console.log());
        }
    }

    /** Adds the command of this name, or all if there is none. Each that is added costs picocli some milliseconds. */
    private static void addCommands(CommandLine commands, Console console, String name) {
        List<Runnable> all = List.of(
                new DemoCommand(console),
                new RunCommand(console),
                new BrokerCommand(console),
                new FeedCommand(console),
                new TailCommand(console),
                new StreamsCommand(console),
                new IncidentsCommand(console),
                new OrderCommands.Quiet(console),
                new OrderCommands.Resume(console),
                new OrderCommands.Relearn(console),
                new OrderCommands.Mark(console),
                new OrderCommands.Reset(console),
                new BacktestCommand(console),
                new ForecastCommand(console),
                new DecomposeCommand(console),
                new RepartitionCommand(console),
                new CheckConfigCommand(console));
        List<Runnable> named = all.stream()
                .filter(command ->
                        command.getClass().getAnnotation(Command.class).name().equals(name))
                .toList();
        for (Runnable command : named.isEmpty() ? all : named) {
            commands.addSubcommand(command instanceof ConfiguredCommand configured ? configured.spec() : command);
        }
    }

    private static int badUsage(ParameterException error, String[] arguments, PrintWriter log) {
        // The shell splits an unquoted JAAS line or password into words, which picocli would list.
        boolean secret = error instanceof UnmatchedArgumentException
                && Arrays.stream(arguments).anyMatch(SECRET.asPredicate());
        report(
                secret
                        ? Failure.badInput("an argument is unknown, and is not shown as it may be part of a password;"
                                + " quote the whole of NAME=VALUE after --set")
                        : error,
                log);
        UnmatchedArgumentException.printSuggestions(error, log);
        log.println("See " + error.getCommandLine().getCommandSpec().qualifiedName() + " --help");
        return Failure.BAD_INPUT;
    }

    private static int failed(Exception error, PrintWriter log) {
        if (error instanceof Failure || error instanceof SettingException) {
            report(error, log);
            return error instanceof Failure failure ? failure.status() : Failure.BAD_INPUT;
        }
        if (error.getClass().getPackageName().equals("org.apache.kafka.common.errors")) {
            // Such as a topic that this user may not read. The name is compared so that no Kafka class is loaded.
            return failed(Failure.of("a request to Kafka failed", error), log);
        }
        error.printStackTrace(log);
        report(Failure.of("unexpected failure", error), log);
        return Failure.OTHER;
    }

    private static void report(Exception error, PrintWriter log) {
        log.println(Terminal.escape("slabwatch: " + error.getMessage()));
    }

    /** The version in the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = SlabwatchCommand.class.getPackage().getImplementationVersion();
            return new String[] {"slabwatch " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}

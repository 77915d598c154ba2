package dev.slabwatch.app.internal.config;

import static dev.slabwatch.model.settings.Setting.choice;
import static dev.slabwatch.model.settings.Setting.flag;
import static dev.slabwatch.model.settings.Setting.whole;

import dev.slabwatch.model.settings.Setting;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The settings that hold for the whole program, as against one stream's detector. */
public final class ServiceSettings {
    /** Whether the live page is served. */
    public enum Page {
        AUTO,
        ON,
        OFF
    }

    /** How much is logged. */
    public enum LogLevel {
        OFF,
        ERROR,
        WARN,
        INFO,
        DEBUG
    }

    private static final String SERVER = "[^\\s,]+:\\d{1,5}";
    private static final Setting.Type<String> SERVERS =
            text("host:port, with commas between several", SERVER + "(, *" + SERVER + ")*");
    private static final Setting.Type<String> KAFKA_NAME =
            text("up to 200 letters, digits, dots, hyphens and underscores", "(?!\\.{1,2}$)[A-Za-z0-9._-]{1,200}");
    private static final Setting.Type<Path> FOLDER = new Setting.Type<>(
            "a folder", name -> Path.of(text("", ".+").parser().apply(name)));
    private static final Setting.Type<Integer> PORT = whole(0, 65_535);

    public static final Setting<Optional<String>> BOOTSTRAP_SERVER = new Setting<>(
            "bootstrap-server",
            "embedded",
            SERVERS.or("embedded"),
            "The Kafka cluster. With `embedded`, `run` and `demo` start a broker, and other commands look for it on `kafka-port`.");
    public static final Setting<Integer> KAFKA_PORT =
            new Setting<>("kafka-port", "9092", PORT, "The embedded broker's port on loopback; 0 picks a free one.");
    public static final Setting<String> HTTP_HOST = new Setting<>(
            "http-host", "127.0.0.1", text("a host name or address", "\\S+"), "The address that HTTP binds to.");
    public static final Setting<Integer> HTTP_PORT =
            new Setting<>("http-port", "8080", PORT, "The port for the page, metrics and health; 0 picks a free one.");
    public static final Setting<Page> PAGE = new Setting<>(
            "page",
            "auto",
            choice(Page.class),
            "Serves the live page and the API, which show data and have no login. With auto, only if HTTP binds to loopback.");
    public static final Setting<Optional<Path>> COMMAND_TOKEN_FILE = new Setting<>(
            "command-token-file",
            "none",
            new Setting.Type<Path>("a file's path", Path::of).or("none"),
            "A file with the token that the page's buttons and `POST /api/v1/commands` ask for. Without one, they are off.");
    public static final Setting<Integer> METRICS_MAX_STREAMS = new Setting<>(
            "metrics-max-streams",
            "1000",
            whole(0, 100_000),
            "The most streams that have metrics of their own on one instance. Further ones are judged, and counted together.");
    public static final Setting<Integer> METRICS_MAX_CELLS = new Setting<>(
            "metrics-max-cells",
            "2000",
            whole(0, 1_000_000),
            "The most cells that `cell-metrics` may choose on one instance. Each has four series.");
    public static final Setting<Integer> METRICS_WINDOW = new Setting<>(
            "metrics-window",
            "60",
            whole(1, 86_400),
            "Seconds that a stream's recent lowest weight and highest score cover. Keep it above the scrape interval.");
    public static final Setting<Path> DATA_DIR = new Setting<>(
            "data-dir",
            "slabwatch-data",
            FOLDER,
            "Holds the local copy of the state, and the embedded broker's topics.");
    public static final Setting<String> APPLICATION_ID = new Setting<>(
            "application-id",
            "slabwatch",
            KAFKA_NAME,
            "Instances with the same id share the work. It names the consumer group and the changelog topic.");
    public static final Setting<String> SLABS_TOPIC =
            new Setting<>("slabs-topic", "slabs", KAFKA_NAME, "The topic that slabs are read from.");
    public static final Setting<Optional<String>> EVENTS_TOPIC = new Setting<>(
            "events-topic", "events", KAFKA_NAME.or("none"), "The topic of events that are summed into slabs.");
    public static final Setting<Optional<StreamTemplate>> EVENT_STREAM = new Setting<>(
            "event-stream",
            "none",
            new Setting.Type<>("a name with fields in braces, such as orders-{after.shop}", StreamTemplate::parse)
                    .or("none"),
            "Names an event's stream from its fields, so that the events topic needs no keys. With `none`, the key names it.");
    public static final Setting<Optional<ServerAddress>> SCHEMA_REGISTRY_URL = new Setting<>(
            "schema-registry-url",
            "none",
            new Setting.Type<>(ServerAddress.ALLOWED, ServerAddress::parse).or("none"),
            "The schema registry in which the Avro schemas of events and their keys are looked up.");
    public static final Setting<Optional<List<ServerAddress>>> ALERTMANAGER_URL = new Setting<>(
            "alertmanager-url",
            "none",
            new Setting.Type<>(ServerAddress.ALLOWED + ", with commas between several", ServerAddress::parseAll)
                    .or("none"),
            "The Alertmanager that each incident is posted to. List every member of a cluster of them.");
    public static final Setting<Optional<ServerAddress>> EXTERNAL_URL = new Setting<>(
            "external-url",
            "auto",
            new Setting.Type<>(ServerAddress.ALLOWED, ServerAddress::parse).or("auto"),
            "Where people reach the page, for the links in notifications. `auto` is the address that HTTP binds to.");
    public static final Setting<String> ALERTS_TOPIC =
            new Setting<>("alerts-topic", "alerts", KAFKA_NAME, "The topic that verdicts are written to.");
    public static final Setting<String> DEAD_LETTER_TOPIC = new Setting<>(
            "dead-letter-topic", "slabs-dead-letter", KAFKA_NAME, "The topic for records that cannot be judged.");
    public static final Setting<Boolean> ALERTS_ONLY = new Setting<>(
            "alerts-only", "false", flag(), "Writes only alerts to the alerts topic. Metrics still cover every slab.");
    public static final Setting<Integer> PARTITIONS = new Setting<>(
            "partitions",
            "8",
            whole(1, 10_000),
            "Partitions of a topic that has to be created. The slabs topic's bound the number of threads at work.");
    public static final Setting<Optional<Integer>> REPLICATION_FACTOR = new Setting<>(
            "replication-factor",
            "auto",
            whole(1, 100).or("auto"),
            "Replicas of a topic that has to be created; `auto` is the cluster's default.");
    public static final Setting<Optional<Integer>> THREADS = new Setting<>(
            "threads",
            "auto",
            whole(1, 1024).or("auto"),
            "Threads that judge slabs; `auto` is one a core, and no more than the partitions.");
    public static final Setting<Optional<Integer>> CACHE_MEMORY = new Setting<>(
            "cache-memory",
            "auto",
            whole(1, 1_000_000).or("auto"),
            "Megabytes of heap for detectors; `auto` is half the heap. Beyond it the least recently used are restored on demand.");
    public static final Setting<Integer> MAX_CELLS = new Setting<>(
            "max-cells",
            "8000000",
            whole(1, 200_000_000),
            "The most cells in a dense slab, or listed in a sparse one.");
    public static final Setting<Integer> MAX_RECORD_BYTES = new Setting<>(
            "max-record-bytes", "16777216", whole(1024, 64 << 20), "The largest record value that is judged.");
    public static final Setting<Integer> MAX_NAME_BYTES =
            new Setting<>("max-name-bytes", "200", whole(1, 4096), "The longest stream name, as UTF-8.");

    public static final Setting<Integer> MAX_GAP = new Setting<>(
            "max-gap",
            "100",
            whole(0, 100_000),
            "The most intervals in a row with no event or row that become empty slabs. The rest of a longer gap is left out, as is all of it before the warm-up has ended.");
    public static final Setting<Optional<Long>> FORGET_AFTER = new Setting<>(
            "forget-after",
            "never",
            new Setting.Type<>("a whole number of s, m, h, d or w", ServiceSettings::positiveMillis).or("never"),
            "How long a stream must have been silent for its state to be deleted. If it comes back, it warms up again.");

    public static final Setting<LogLevel> LOG_LEVEL =
            new Setting<>("log-level", "info", choice(LogLevel.class), "How much Slabwatch logs.");
    public static final Setting<LogLevel> KAFKA_LOG_LEVEL = new Setting<>(
            "kafka-log-level",
            "error",
            choice(LogLevel.class),
            "How much Kafka's clients and the embedded broker log.");

    public static final List<Setting<?>> ALL = List.of(
            BOOTSTRAP_SERVER,
            KAFKA_PORT,
            HTTP_HOST,
            HTTP_PORT,
            PAGE,
            METRICS_MAX_STREAMS,
            METRICS_MAX_CELLS,
            METRICS_WINDOW,
            DATA_DIR,
            APPLICATION_ID,
            SLABS_TOPIC,
            EVENTS_TOPIC,
            EVENT_STREAM,
            SCHEMA_REGISTRY_URL,
            ALERTMANAGER_URL,
            EXTERNAL_URL,
            COMMAND_TOKEN_FILE,
            ALERTS_TOPIC,
            DEAD_LETTER_TOPIC,
            ALERTS_ONLY,
            PARTITIONS,
            REPLICATION_FACTOR,
            THREADS,
            CACHE_MEMORY,
            MAX_CELLS,
            MAX_RECORD_BYTES,
            MAX_NAME_BYTES,
            MAX_GAP,
            FORGET_AFTER,
            LOG_LEVEL,
            KAFKA_LOG_LEVEL);

    private ServiceSettings() {}

    private static Setting.Type<String> text(String allowed, String pattern) {
        return new Setting.Type<>(allowed, text -> {
            if (!text.matches(pattern)) {
                throw new IllegalArgumentException();
            }
            return text;
        });
    }

    private static long positiveMillis(String text) {
        long millis = EventSettings.millis(text);
        if (millis < 1000) {
            throw new IllegalArgumentException();
        }
        return millis;
    }
}

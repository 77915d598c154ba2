package dev.slabwatch.app.internal.board;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.schemas.IncidentCodec;
import dev.slabwatch.schemas.IncidentRecord;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A record of one of the two compacted topics from which the {@link Board} is read.
 *
 * @param value null if the key is to be deleted
 */
@SuppressWarnings("ArrayRecordComponent")
public record Posting(Topic topic, byte[] key, byte @Nullable [] value) {
    /** What the key of a stream's status starts with. Its name follows. */
    static final String STREAM = "stream ";

    /** What the key of an incident's charts starts with. The incident's own key follows. */
    static final String CHARTS = "charts ";

    /** What the key of a command starts with. Its id follows. */
    static final String ORDER = "command ";

    /** The topics. */
    public enum Topic {
        /** Each change of each incident. */
        INCIDENTS,
        /** Each stream's status, each incident's charts, and each command. Only the latest of a key matters. */
        STATUS;

        /** Returns the topic's name for this application. */
        public String in(Config config) {
            return config.get(ServiceSettings.APPLICATION_ID) + "-" + name().toLowerCase(Locale.ROOT);
        }
    }

    public static Posting of(IncidentRecord incident) {
        return new Posting(Topic.INCIDENTS, IncidentCodec.key(incident), IncidentCodec.encode(incident));
    }

    public static Posting of(StreamStatus status) {
        return new Posting(Topic.STATUS, (STREAM + status.stream()).getBytes(UTF_8), status.encode());
    }

    public static Posting of(Order order) {
        return new Posting(
                Topic.STATUS,
                (ORDER + order.id()).getBytes(UTF_8),
                order.toJson().toString().getBytes(UTF_8));
    }

    /** Returns the posting that takes a stream off the list. Its incidents stay. */
    public static Posting forgetting(String stream) {
        return new Posting(Topic.STATUS, (STREAM + stream).getBytes(UTF_8), null);
    }

    public static Posting ofCharts(IncidentRecord incident, String json) {
        return new Posting(Topic.STATUS, (CHARTS + keyOf(incident)).getBytes(UTF_8), json.getBytes(UTF_8));
    }

    static String keyOf(IncidentRecord incident) {
        return new String(IncidentCodec.key(incident), UTF_8);
    }
}

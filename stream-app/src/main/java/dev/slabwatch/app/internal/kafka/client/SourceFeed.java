package dev.slabwatch.app.internal.kafka.client;

import static dev.slabwatch.app.internal.text.Terminal.count;
import static dev.slabwatch.app.internal.text.Terminal.escape;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import dev.slabwatch.app.internal.input.files.source.SlabInput;
import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.schemas.SlabCodec;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/**
 * Sends a source's entries as one stream: as they stand if they are records already, else as Protobuf. A bad entry is
 * reported, and still sent if it is a record, so that the dead-letter topic has it.
 */
public final class SourceFeed {
    private final SlabInput source;
    private final String stream;
    private final Config config;
    private final Intake intake;
    private final PrintWriter log;
    private long sent;
    private long unsent;

    public SourceFeed(SlabInput source, String stream, Config config, PrintWriter log) {
        this.source = source;
        this.stream = stream;
        this.config = config;
        this.intake = new Intake(config);
        this.log = log;
    }

    /** Connects, sends every entry, and fails if one had to be left out. It tells {@code progress} how far it is. */
    public void run(Consumer<String> progress) {
        String topic = config.get(ServiceSettings.SLABS_TOPIC);
        try (Cluster cluster = new Cluster(config);
                SlabSender sender = new SlabSender(cluster, topic)) {
            try {
                while (sendNext(sender)) {
                    OptionalDouble share = source.shareDone();
                    progress.accept(
                            share.isPresent() ? (int) (100 * share.getAsDouble()) + "%, " + count(sent, "slab") : "");
                }
            } finally {
                progress.accept("");
            }
            sender.flush();
        }
        log.println(
                escape("Sent " + count(sent, "record") + " to topic \"" + topic + "\" as stream \"" + stream + "\"."));
        if (unsent > 0) {
            throw Failure.badInput(count(unsent, "bad record") + " could not be sent");
        }
    }

    /** Sends the next entry, and says whether there was one. */
    public boolean sendNext(SlabSender sender) {
        Optional<FileEntry> entry = source.next();
        entry.ifPresent(found -> {
            try {
                sender.send(stream, record(found), found.place());
                sent++;
            } catch (RefusedSlabException e) {
                log.println(escape("not sent: " + found.place() + ": " + e.getMessage()));
                unsent++;
            }
        });
        return entry.isPresent();
    }

    private byte[] record(FileEntry entry) {
        if (entry instanceof FileEntry.Bad bad) {
            byte[] record = bad.original().orElseThrow(bad::refusal);
            log.println(escape("sent, but will be dead-lettered: " + bad.place() + ": "
                    + bad.refusal().getMessage()));
            return record;
        }
        byte[] record = entry.original().orElseGet(() -> SlabCodec.toProtobuf(((FileEntry.Good) entry).slab()));
        intake.checkSize(record.length);
        return record;
    }
}

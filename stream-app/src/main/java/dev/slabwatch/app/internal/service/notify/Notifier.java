package dev.slabwatch.app.internal.service.notify;

import dev.slabwatch.app.internal.config.ServerAddress;
import dev.slabwatch.app.internal.kafka.cluster.CommitHooks;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/** Tells each Alertmanager of the incidents in this instance's partitions. */
public final class Notifier implements AutoCloseable {
    private final List<AlertPoster> posters;
    private final CommitHooks hooks;

    /** Takes the hooks of the producers that commit the verdicts. */
    public Notifier(List<ServerAddress> alertmanagers, String application, CommitHooks hooks) {
        this.posters = alertmanagers.stream()
                .map(address -> new AlertPoster(address, application))
                .toList();
        this.hooks = hooks;
    }

    /** Takes up the incidents in a partition's store, which has just been restored. */
    public IncidentBook open(KeyValueStore<Bytes, byte[]> store, int partition) {
        return new IncidentBook(
                store, partition, posters.stream().map(poster -> poster.alerts).toList(), hooks);
    }

    /** Returns the number of alerts that no Alertmanager has taken. */
    public int waiting() {
        return posters.stream().mapToInt(AlertPoster::waiting).min().orElse(0);
    }

    @Override
    public void close() {
        posters.forEach(AlertPoster::close);
    }
}

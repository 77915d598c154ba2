package dev.slabwatch.app.internal.service.notify;

import dev.slabwatch.app.internal.config.Connections;
import dev.slabwatch.app.internal.config.ServerAddress;
import dev.slabwatch.app.internal.kafka.cluster.CommitHooks;
import dev.slabwatch.app.internal.service.incidents.TrackedIncident;
import dev.slabwatch.app.internal.service.topology.Observer;
import java.util.List;
import java.util.Optional;

/** Tells each Alertmanager of the incidents in this instance's partitions, once they have been committed. */
public final class Notifier implements Observer, AutoCloseable {
    private final List<AlertPoster> posters;
    private final CommitHooks hooks;

    /**
     * Starts to post.
     *
     * @param page the address of the page, if there is one to link to
     * @param hooks those of the producers that commit the verdicts
     */
    public Notifier(
            List<ServerAddress> alertmanagers,
            Connections connections,
            String application,
            Optional<String> page,
            CommitHooks hooks) {
        AlertJson json = new AlertJson(application, page);
        this.posters = alertmanagers.stream()
                .map(address -> new AlertPoster(address, connections, json))
                .toList();
        this.hooks = hooks;
    }

    @Override
    public void tracked(int partition, TrackedIncident incident) {
        hooks.add(
                () -> posters.forEach(poster -> poster.alerts.update(partition, incident, System.currentTimeMillis())));
    }

    @Override
    public void inherited(int partition, TrackedIncident incident) {
        posters.forEach(poster -> poster.alerts.inherit(partition, incident, System.currentTimeMillis()));
    }

    /** Leaves the partition's incidents to its next owner. */
    @Override
    public void closed(int partition) {
        posters.forEach(poster -> poster.alerts.release(partition));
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

package dev.slabwatch.app.internal.service;

import dev.slabwatch.app.internal.page.LiveView;
import dev.slabwatch.app.internal.service.topology.Observer;
import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.Optional;

/** Passes the topology's work on to the live page, which knows nothing of the service. */
record PageObserver(LiveView view) implements Observer {
    @Override
    public void opened(int partition) {
        view.opened(partition);
    }

    @Override
    public void closed(int partition) {
        view.closed(partition);
    }

    @Override
    public boolean wantsComparison() {
        return view.wantsComparison();
    }

    @Override
    public void judged(int partition, VerdictRecord verdict, Optional<Comparison> comparison) {
        view.judged(partition, verdict, comparison);
    }

    @Override
    public void expected(int partition, VerdictRecord verdict, Expectations expectations) {
        view.expected(partition, verdict, expectations);
    }

    @Override
    public void forgotten(String stream) {
        view.forgotten(stream);
    }
}

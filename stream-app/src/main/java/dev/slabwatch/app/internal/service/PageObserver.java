package dev.slabwatch.app.internal.service;

import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.page.LiveView;
import dev.slabwatch.app.internal.service.incidents.TrackedIncident;
import dev.slabwatch.app.internal.service.topology.Observer;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.List;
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
    public void examined(int partition, String stream, Judgement judgement) {
        view.judged(partition, new VerdictRecord(stream, judgement.verdict(), Optional.empty()), judgement);
    }

    @Override
    public void tracked(int partition, TrackedIncident incident) {
        view.tracked(partition, incident.toRecord());
    }

    @Override
    public List<Posting> postings(int partition, boolean all) {
        return view.charts(partition, all);
    }

    @Override
    public void forgotten(String stream) {
        view.forgotten(stream);
    }
}

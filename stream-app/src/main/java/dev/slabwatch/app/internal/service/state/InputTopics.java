package dev.slabwatch.app.internal.service.state;

import dev.slabwatch.schemas.VerdictRecord;

/** What the cluster knows of the topics that the service reads. Thread-safe. */
public interface InputTopics {
    /** Returns the id that this topic had when it was last looked up. A topic that is made anew gets another. */
    String id(String topic);

    /** Looks the topic up again, and says whether it has this id, and its partition has got beyond this offset. */
    boolean stillHas(String id, VerdictRecord.Source record);
}

package dev.slabwatch.app.internal.service.state;

import dev.slabwatch.schemas.VerdictRecord;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.errors.TaskCorruptedException;
import org.apache.kafka.streams.processor.TaskId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides, for all of an instance's tasks, what to do when reading resumes before the position of the state. */
public final class Resumptions {
    private static final Logger LOG = LoggerFactory.getLogger(Resumptions.class);

    private final InputTopics topics;

    /** The tasks whose local state was thrown away, and which have taken in no record since. */
    private final Set<TaskId> rebuilt = ConcurrentHashMap.newKeySet();

    public Resumptions(InputTopics topics) {
        this.topics = topics;
    }

    /**
     * Says whether the records from this one up to the state's offset are to be skipped. They are not if the topic was
     * made anew or has lost its end, for then they are other records.
     *
     * <p>Only the changelog shows that their verdicts were committed. A local copy can also be ahead because the
     * cluster lost a commit that it had confirmed, so the first answer is to have that copy rebuilt.
     *
     * @throws TaskCorruptedException to make Kafka Streams restore the task from its changelog
     */
    boolean skips(TaskId task, VerdictRecord.Source record, long offset, String topicId) {
        if (!topics.stillHas(topicId, new VerdictRecord.Source(record.topic(), record.partition(), offset))) {
            LOG.warn(
                    "reading resumed at {}, and the topic no longer has the offset {} that the state had got to, so its records are taken as new",
                    record,
                    offset);
            return false;
        }
        if (rebuilt.add(task)) {
            LOG.warn(
                    "reading resumed at {}, but the local state has got to offset {}, so it is rebuilt from the changelog",
                    record,
                    offset);
            throw new TaskCorruptedException(Set.of(task));
        }
        LOG.warn("the changelog has got to offset {}, so the records from {} up to there are skipped", offset, record);
        return true;
    }

    /** Notes that a task has taken a record in, and returns the id of the record's topic. */
    String advanced(TaskId task, VerdictRecord.Source record) {
        rebuilt.remove(task);
        return topics.id(record.topic());
    }
}

package dev.slabwatch.app.internal.kafka.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicSettingsTest {
    @Test
    void settingsThatABrokerLeavesOutHaveKafkasDefaults() {
        TopicSettings settings = with("retention.ms", "5");

        assertThat(settings.tombstoneMillis()).isEqualTo(86_400_000);
        assertThat(settings.maxMessageBytes()).isEqualTo(1_048_576);
        assertThat(settings.isCompacted()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"60000,60000", ",86400000", "-1,9223372036854775807"})
    void tombstonesAreKeptAsLongAsTheBrokerSaysAndForEverIfItSaysMinusOne(String reported, long millis) {
        assertThat(with("delete.retention.ms", reported).tombstoneMillis()).isEqualTo(millis);
    }

    @Test
    void aTopicThatAlsoDeletesIsStillCompacted() {
        assertThat(with("cleanup.policy", "compact,delete").isCompacted()).isTrue();
    }

    private static TopicSettings with(String name, String value) {
        return new TopicSettings(new Config(List.of(new ConfigEntry(name, value))));
    }
}

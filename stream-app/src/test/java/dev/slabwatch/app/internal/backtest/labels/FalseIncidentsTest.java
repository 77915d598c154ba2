package dev.slabwatch.app.internal.backtest.labels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FalseIncidentsTest {
    @ParameterizedTest
    @CsvSource({
        "'',0",
        "5,1",
        "5 16,1",
        "5 17,2",
        "39,1",
        "40,0",
        "60,0",
        "61,1",
        "20 30 40,0",
        "60 71 82,0",
        "5 50 90,2"
    })
    void nearbyAlertsAreOneIncidentWhichIsFalseUnlessItComesNearTheLabelAtSlab50(String alerts, int expected) {
        FalseIncidents incidents = new FalseIncidents();
        for (int slab = 0; slab < 100; slab++) {
            incidents.add(List.of(alerts.split(" ")).contains(Integer.toString(slab)), slab == 50);
        }
        assertThat(incidents.count()).isEqualTo(expected);
    }
}

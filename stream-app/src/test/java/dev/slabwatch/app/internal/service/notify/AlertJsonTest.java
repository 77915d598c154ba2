package dev.slabwatch.app.internal.service.notify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.service.incidents.TrackedIncident;
import dev.slabwatch.model.Incidents;
import dev.slabwatch.model.data.Incident;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AlertJsonTest {
    @Test
    void anAlertHasItsPlaceUnderItsAxisAndALinkToItsIncident() {
        JsonNode alert = alert(
                "service",
                Map.of("team", "payments", "severity", "page", "job", "mine", "k8s.io/app", "a", "__x", "b"),
                false);

        assertThat(new ObjectMapper().convertValue(alert.get("labels"), Object.class))
                .isEqualTo(Map.of(
                        "alertname",
                        "SlabwatchIncident",
                        "job",
                        "slabwatch",
                        "application",
                        "app",
                        "stream",
                        "shop & co",
                        "incident",
                        "7",
                        "service",
                        "cart",
                        "team",
                        "payments",
                        "severity",
                        "page",
                        "k8s_io_app",
                        "a"));
        assertThat(alert.at("/annotations/summary").asText())
                .isEqualTo(
                        "Stream \"shop & co\": cart requests fell 90%, from 100 to 10 per second, since 1970-01-01 00:01 UTC");
        assertThat(alert.get("generatorURL").asText())
                .isEqualTo("https://watch.test/#stream=shop+%26+co&incident=7&start=60000&cell=cart%2C+requests");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "job", "team", "host name", "__name__"})
    void anAxisNameThatIsAbsentTakenOrInvalidGivesWayToPlace(String axis) {
        assertThat(alert(axis, Map.of("team", "payments"), false)
                        .at("/labels/place")
                        .asText())
                .isEqualTo("cart");
    }

    @Test
    void theLastPostOfAnAdaptedIncidentSaysThatItHasNotRecoveredAndWhereItStays() {
        assertThat(alert("service", Map.of(), true).at("/annotations/summary").asText())
                .contains("stays at 12 per second", "not recovered");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "route: {receiver: a}|305000",
                "route: {group_wait: 10s, group_interval: 30s}|35000",
                "route: {group_wait: 1s, group_interval: 1s, routes: [{group_interval: 1m30s}]}|95000",
                "route: {group_interval: 1d}|905000",
                "not yaml: [|305000"
            })
    void anAlertFiresForLongerThanAlertmanagerWaitsBetweenMessages(String config, long millis) {
        assertThat(GroupTimes.shortestFiring(("{\"config\": {\"original\": \"" + config + "\"}}").getBytes(UTF_8)))
                .isEqualTo(millis);
    }

    private static JsonNode alert(String axis, Map<String, String> labels, boolean adapted) {
        Incident plain = Samples.incident(60_000, "cart");
        Incident.Suspect own = plain.suspects().get(0);
        Incident.Suspect suspect = new Incident.Suspect(
                own.place(),
                own.symptom(),
                own.since(),
                7,
                5,
                true,
                Optional.empty(),
                adapted ? OptionalDouble.of(12) : OptionalDouble.empty());
        Incident open = new Incident(
                7,
                plain.first(),
                plain.last(),
                1,
                9,
                Optional.empty(),
                adapted,
                List.of(axis, "measure"),
                labels,
                "",
                List.of(suspect));
        Incident incident = adapted ? Incidents.ended(open, Incident.Ending.RECOVERED) : open;
        ObjectNode alert = JsonNodeFactory.instance.objectNode();
        new AlertJson("app", Optional.of("https://watch.test"))
                .write(
                        new Notice(
                                new TrackedIncident("shop & co", incident, 0, 0, "r", "c", false),
                                Optional.of(incident.suspects().get(0)),
                                List.of(),
                                adapted),
                        Instant.now(),
                        alert);
        return alert;
    }
}

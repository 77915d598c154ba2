package dev.slabwatch.app.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduledWindowTest {
    private static final ZoneId PARIS = ZoneId.of("Europe/Paris");

    @ParameterizedTest
    @CsvSource({
        "0 2 * * SUN, 2h, 2026-01-11T01:30:00Z, 2026-01-11T01:00:00Z, 2026-01-11T03:00:00Z, 2026-01-18T01:00:00Z",
        "0 2 * * SUN, 2h, 2026-07-12T00:00:00Z, 2026-07-12T00:00:00Z, 2026-07-12T02:00:00Z, 2026-07-19T00:00:00Z",
        // The clocks skip 02:30 on 29 March, and show it twice on 25 October.
        "30 2 * * *, 1h, 2026-03-29T01:45:00Z, 2026-03-29T01:30:00Z, 2026-03-29T02:30:00Z, 2026-03-30T00:30:00Z",
        "30 2 * * *, 1h, 2026-10-25T01:45:00Z, 2026-10-25T00:30:00Z, 2026-10-25T01:30:00Z, 2026-10-26T01:30:00Z",
        "0 0 * * SAT, 2d, 2026-10-25T22:30:00Z, 2026-10-23T22:00:00Z, 2026-10-25T23:00:00Z, 2026-10-30T23:00:00Z"
    })
    void aCronFollowsTheClocksOfItsZone(
            String cron, String length, Instant time, Instant from, Instant until, Instant next) {
        ScheduledWindow window = new ScheduledWindow(Map.of("cron", cron, "for", length));

        assertThat(window.latest(time.toEpochMilli(), PARIS))
                .contains(new ScheduledWindow.Occurrence(from.toEpochMilli(), until.toEpochMilli()));
        assertThat(window.next(time.toEpochMilli(), PARIS)).isEqualTo(next.toEpochMilli());
    }

    @Test
    void datesIncludeTheirLastDay() {
        ScheduledWindow holidays = new ScheduledWindow(Map.of("from", "2026-12-24", "to", "2026-12-27"));
        long from = Instant.parse("2026-12-23T23:00:00Z").toEpochMilli();

        assertThat(holidays.latest(from - 1, PARIS)).isEmpty();
        assertThat(holidays.next(from - 1, PARIS)).isEqualTo(from);
        assertThat(holidays.latest(from, PARIS))
                .contains(new ScheduledWindow.Occurrence(
                        from, from + Duration.ofDays(4).toMillis()));
    }
}

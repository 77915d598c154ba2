package dev.slabwatch.model.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.model.internal.baseline.CycleBins;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;

class ZoneChangeTest {
    private static final long HOUR = 3_600_000;
    private static final long JULY = Instant.parse("2024-07-01T12:00:00Z").toEpochMilli();
    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
    private static final CycleBins BINS = new CycleBins(24 * HOUR, 24, 5 * HOUR, HOUR);

    @Test
    void anInstantFallsInTheSameBinOnTheNewClocks() {
        PartReader tokyo = movedTo(ZoneId.of("Asia/Tokyo"));

        // In July, Berlin is 2 hours ahead of UTC, and Tokyo is 9.
        for (String name : List.of("routine", "season.0")) {
            assertThat(CellMemoryParts.readBins(tokyo, name).bin(JULY + 9 * HOUR))
                    .isEqualTo(BINS.bin(JULY + 2 * HOUR));
        }
        assertThat(tokyo.longs("other")).containsExactly(1, 2, 3, 4);
    }

    @Test
    void aZoneWithTheSameClocksAtTheNewestSlabTurnsNothing() {
        assertThat(CellMemoryParts.readBins(movedTo(BERLIN), "routine")).isEqualTo(BINS);
        assertThat(CellMemoryParts.readBins(movedTo(ZoneOffset.ofHours(2)), "routine"))
                .isEqualTo(BINS);
    }

    private static PartReader movedTo(ZoneId zone) {
        PartWriter out = new PartWriter();
        ZoneChange.write(out, BERLIN, JULY);
        CellMemoryParts.writeBins(out, "routine", BINS);
        CellMemoryParts.writeBins(out, "season.0", BINS);
        out.longs("other", 1, 2, 3, 4);
        return new PartReader(ZoneChange.apply(out.parts(), zone));
    }
}

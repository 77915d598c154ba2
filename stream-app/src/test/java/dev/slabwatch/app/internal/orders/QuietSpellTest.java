package dev.slabwatch.app.internal.orders;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class QuietSpellTest {
    private static final long NOON = Instant.parse("2026-05-01T12:00:00Z").toEpochMilli();
    private static final long MINUTE = 60_000;

    @Test
    void resumingEndsOnlyTheWindowsThatWereGivenAndHadBegunBeforeIt() {
        Order running = quiet(0, NOON, "");
        Order tomorrow = quiet(1, NOON + 1440 * MINUTE, "");
        Order backdated = quiet(3, NOON - MINUTE, "");

        assertThat(inForce(running, tomorrow, resume(2, ""), backdated)).containsExactly(tomorrow, backdated);
    }

    @Test
    void aWindowStaysListedWhileSomeOfItsCellsAreQuiet() {
        Order whole = quiet(0, NOON, "");

        assertThat(inForce(whole, quiet(0, NOON, "a,*"), resume(2, "a, *"))).containsExactly(whole);
    }

    private static List<Order> inForce(Order... orders) {
        return QuietSpell.of(List.of(orders)).stream()
                .filter(spell -> spell.isInForce(NOON))
                .map(QuietSpell::order)
                .toList();
    }

    private static Order quiet(int minute, long at, String cells) {
        return Order.givenNow(
                command("quiet", cells)
                        .put("at", Instant.ofEpochMilli(at).toString())
                        .put("for", "2h"),
                NOON + minute * MINUTE);
    }

    private static Order resume(int minute, String cells) {
        return Order.givenNow(command("resume", cells), NOON + minute * MINUTE);
    }

    private static ObjectNode command(String name, String cells) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("command", name)
                .put("stream", "shop")
                .put("cells", cells);
    }

    @Test
    void aWindowIsDescribedByItsCellsAndItsEndAndByItsStartIfThatIsToCome() {
        QuietSpell spell = QuietSpell.of(List.of(quiet(0, NOON, "a,*"))).get(0);

        assertThat(spell.describe(NOON)).isEqualTo("a,* until 2026-05-01T14:00:00Z");
        assertThat(spell.describe(NOON - MINUTE)).isEqualTo("a,* from 2026-05-01T12:00:00Z until 2026-05-01T14:00:00Z");
    }
}

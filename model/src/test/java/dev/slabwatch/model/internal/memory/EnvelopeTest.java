package dev.slabwatch.model.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.slabwatch.model.internal.kernels.Rows;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnvelopeTest {
    private static final int BLOCKS = MemoryTuning.ENVELOPE.blocks();

    @Test
    void risesAndDropsAreKeptApartOnceABlockIsFinished() {
        Envelope envelope = new Envelope(1);
        for (int t = 0; t < MemoryTuning.FIRST_BLOCK_SLABS; t++) {
            assertThat(envelope.reach(0, true)).isNaN();
            assertThat(envelope.scale(0, true, 0.5f)).isEqualTo(0.5f);
            envelope.observe(new float[] {t % 2 == 0 ? 3 : -5});
            envelope.advance();
        }

        assertThat(envelope.reach(0, true)).isEqualTo(3);
        assertThat(envelope.reach(0, false)).isEqualTo(5);
        assertThat(envelope.eitherFar()).containsExactly(5);
        assertThat(envelope.slabs()).isEqualTo(MemoryTuning.FIRST_BLOCK_SLABS);
    }

    @Test
    void aFewWildBlocksChangeNothingAndOneMoreRaisesOnlyTheFarReach() {
        Envelope few = withLatestBlocksAt(100, MemoryTuning.DISCOUNTED_BLOCKS);
        Envelope more = withLatestBlocksAt(100, MemoryTuning.DISCOUNTED_BLOCKS + 1);

        assertThat(few.far(0, true)).isEqualTo(2);
        assertThat(few.largest(0, true)).isEqualTo(100);
        assertThat(more.far(0, true)).isEqualTo(100);
        assertThat(more.reach(0, true)).isEqualTo(2);
    }

    @Test
    void theEarlierFarReachKnowsNothingOfTheLatestBlocks() {
        assertThat(withLatestBlocksAt(100, 5).earlierFar(0, true, 5 * MadeMemory.BLOCK_SLABS))
                .isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 1000, 7000})
    void theScaleOfGaussianNoiseIsItsStandardDeviationAtAnyAge(int slabs) {
        SplittableRandom random = new SplittableRandom(1);
        Envelope envelope = new Envelope(20);
        float[] values = new float[20];
        for (int t = 0; t < slabs; t++) {
            for (int k = 0; k < values.length; k++) {
                values[k] = 7 * (float) random.nextGaussian();
            }
            envelope.observe(values);
            envelope.advance();
        }

        double mean = IntStream.range(0, 20)
                .mapToDouble(k -> envelope.scale(k, true, 0))
                .average()
                .orElseThrow();
        assertThat(mean).isCloseTo(7, withinPercentage(10));
    }

    @Test
    void aSeriesThatGoesFarOneWayIsAllowedAShareOfThatTheOtherWay() {
        Envelope envelope = MadeMemory.envelope(64, 0);

        assertThat(envelope.scale(0, false, 0) / envelope.scale(0, true, 0))
                .isCloseTo(MemoryTuning.OTHER_SIDE_SHARE, within(1e-6f));
    }

    @Test
    void anErrorIsDividedByTheScaleOfItsOwnSideOrElseByItsFloor() {
        Envelope envelope = MadeMemory.envelope(8, 6);
        float rise = envelope.standardise(new float[] {8}, new float[] {0}, 1)[0];

        assertThat(rise).isBetween(2f, 4f);
        assertThat(envelope.standardise(new float[] {-6}, new float[] {0}, 1)[0])
                .isCloseTo(-rise, within(1e-5f));
        assertThat(envelope.standardise(new float[] {100}, new float[] {100}, 0.5f))
                .containsExactly(2);
    }

    @Test
    void theExcessIsTheDistanceBeyondTheFarReach() {
        Envelope envelope = MadeMemory.envelope(8, 2);

        assertThat(envelope.excess(new float[] {11})).containsExactly(3);
        assertThat(envelope.excess(new float[] {7})).containsExactly(0);
        assertThat(envelope.excess(new float[] {-3})).containsExactly(-1);
    }

    @Test
    void aSigmaStandsAsAFloorUnlessItIsWellAboveTheReach() {
        Envelope envelope = MadeMemory.envelope(3, 3);

        assertThat(envelope.floors(new float[] {0.75f}, 0.5f)).containsExactly(0.75f);
        assertThat(envelope.floors(new float[] {10}, 0.5f)).containsExactly(5);
    }

    private static Envelope withLatestBlocksAt(float maximum, int blocks) {
        float[] rises = Rows.filled(BLOCKS, 2);
        Arrays.fill(rises, BLOCKS - blocks, BLOCKS, maximum);
        return MadeMemory.envelope(rises, Rows.filled(BLOCKS, 2));
    }
}

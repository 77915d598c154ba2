package dev.slabwatch.benchmarks.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.Tensor;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Small versions of the papers' simulations. */
class PapersTest {
    @Test
    void iralsMeetsThePapersErrorWithSevenOutlyingSlabsWhereAlsIsThrownOff() {
        List<Recipe> recipes = OutlyingSlabs.recipes(5);
        assertThat(OutlyingSlabs.error(recipes.get(0), 7, 0, 4)).isGreaterThan(-15);
        assertThat(OutlyingSlabs.error(recipes.get(1), 7, 0, 4)).isLessThan(-24.8);
        assertThat(OutlyingSlabs.error(recipes.get(2), 7, 0, 4)).isLessThan(-40.8);
    }

    @Test
    void theDefaultStartsMeetTableOneWhereLocalMinimaAbound() {
        assertThat(OutlyingSlabs.error(OutlyingSlabs.recipes(10).get(1), 6, 10, 3))
                .isLessThan(-68.5);
        assertThat(OutlyingSlabs.error(OutlyingSlabs.recipes(5).get(2), 6, -5, 3))
                .isLessThan(-64.4);
    }

    @Test
    void iralsFindsTheMixingMatrixOfVoicesBetterThanAls() {
        assertThat(Trials.mean(SpeechMixing.errors(SpeechMixing.IRALS, 20, 8)))
                .isLessThan(Trials.mean(SpeechMixing.errors(SpeechMixing.ALS, 20, 8)));
    }

    @Test
    void everyRtcurVariantSeparatesAFifthOfOutliers() {
        List<Recipe> recipes = SparseOutliers.VARIANTS.stream()
                .map(variant -> SparseOutliers.recipe(variant, 3, 3))
                .toList();
        assertThat(Arrays.stream(SparseOutliers.errors(recipes, 100, 0.2, 2)).flatMapToDouble(Arrays::stream))
                .hasSize(8)
                .allMatch(error -> error <= SparseOutliers.SOLVED);
    }

    @Test
    void rtcurFailsWithFewSamplesAndManyOutliers() {
        assertThat(SparseOutliers.errors(List.of(SparseOutliers.recipe("fixed-fiber", 3, 1)), 100, 0.6, 1)[0][0])
                .isGreaterThan(SparseOutliers.SOLVED);
    }

    @Test
    void everyRtcurVariantFindsBlocksOfOneColour() {
        for (String variant : SparseOutliers.VARIANTS) {
            ColourBlocks.Outcome outcome = ColourBlocks.trial(variant, 40, new SplittableRandom(1));
            assertThat(outcome.found()).as(variant).isGreaterThan(0.95);
            assertThat(outcome.others()).as(variant).isLessThan(0.02);
        }
    }

    @Test
    void scoreFindsCommunitiesInTheLowRankPartButNotInAnEmptyOne() {
        assertThat(Communities.placed(80, 0.9, 1, data -> Communities.lowRank(Communities.RTCUR, data)))
                .isGreaterThan(0.95);
        assertThat(Communities.placed(80, 0.9, 1, data -> new float[80][80 * 80]))
                .isEqualTo(0.25);
    }

    @Test
    void cpal1KeepsTheFactorsThatArtifactsTakeFromAls() {
        assertThat(Artifacts.match(Artifacts.CPAL1, 30, 0.2, 2, 3)).isGreaterThan(0.9);
        assertThat(Artifacts.match(Artifacts.ALS, 30, 0.2, 2, 3)).isLessThan(0.8);
    }

    @Test
    void cpaprFitsPoissonCountsBestAndHasNoNegativeMeans() {
        PoissonCounts.Outcome poisson = PoissonCounts.outcome("cpapr", false, 2);
        PoissonCounts.Outcome plain = PoissonCounts.outcome("als", false, 2);
        assertThat(poisson.error()).isLessThan(plain.error());
        assertThat(poisson.match()).isGreaterThan(plain.match());
        assertThat(poisson.negative()).isZero();
        assertThat(plain.negative()).isPositive();
    }

    @Test
    void areEqualsAlsAndNearsTheBoundUnderGaussianNoise() {
        double plain = NoiseDistributions.error(NoiseDistributions.ALS, NoiseDistributions.Law.GAUSSIAN, 1000, 8);
        assertThat(plain).isBetween(0.5, 2.0);
        assertThat(NoiseDistributions.error(
                        NoiseDistributions.are("gaussian", false), NoiseDistributions.Law.GAUSSIAN, 1000, 8))
                .isCloseTo(plain, withinPercentage(5));
    }

    @Test
    void areBeatsAlsUnderHeavyTails() {
        for (NoiseDistributions.Law law : List.of(NoiseDistributions.Law.LAPLACE, NoiseDistributions.Law.CAUCHY)) {
            assertThat(tensorError(NoiseDistributions.are(law.score(), false), law))
                    .as(law.score())
                    .isLessThan(0.95 * tensorError(NoiseDistributions.ALS, law));
        }
    }

    /** A few ill-determined entries rule the factors' error, so that needs many trials. The tensor's is steadier. */
    private static double tensorError(Recipe recipe, NoiseDistributions.Law law) {
        return Trials.mean(Trials.of(4, random -> {
            CpModel truth = Planted.cube(10, recipe.rank(), random::nextGaussian);
            Tensor data = Planted.tensor(truth);
            Planted.add(data.slabs(), 0.01, Planted.drawn(10, 100, () -> law.draw(random)));
            return Planted.relativeError(truth, recipe.fit(data));
        }));
    }
}

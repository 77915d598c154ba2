package dev.slabwatch.benchmarks.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.ejml.dense.row.RandomMatrices_ZDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
    void everyWayToUnmixIsExactOnExactCovariancesOfMoreVoicesThanSensors() {
        SplittableRandom random = new SplittableRandom(1);
        double[][] mixing = Matrices.gaussian(SpeechMixing.SENSORS, SpeechMixing.VOICES, random);
        ZMatrixRMaj complex = new ZMatrixRMaj(SpeechMixing.SENSORS, SpeechMixing.VOICES);
        CommonOps_ZDRM.convert(new DMatrixRMaj(mixing), complex);
        Covariances frames = exactCovariances(complex, random);

        assertThat(Matching.squaredError(mixing, SpeechMixing.Method.SOBIUM.mixing(frames)))
                .isLessThan(1e-10);
        assertThat(Matching.squaredError(mixing, SpeechMixing.Method.IRALS.mixing(frames)))
                .isLessThan(1e-10);
    }

    @Test
    void complexIralsIgnoresAFewWildCovariancesThatThrowSobiumOff() {
        ZMatrixRMaj mixing = RandomMatrices_ZDRM.rectangle(4, Room.VOICES, new Random(1));
        Covariances frames = exactCovariances(mixing, new SplittableRandom(1));
        assertThat(outsideOwnColumn(RoomMixing.Method.SOBIUM.mixing(frames), mixing))
                .isLessThan(1e-8);

        for (int k = 0; k < 4; k++) {
            frames.frames().get(k).setTo(RandomMatrices_ZDRM.hermitian(4, -3, 3, new Random(k)));
        }

        assertThat(outsideOwnColumn(RoomMixing.Method.SOBIUM.mixing(frames), mixing))
                .isGreaterThan(0.01);
        assertThat(outsideOwnColumn(RoomMixing.Method.IRALS.mixing(frames), mixing))
                .isLessThan(1e-4);
    }

    private static Covariances exactCovariances(ZMatrixRMaj mixing, SplittableRandom random) {
        List<ZMatrixRMaj> frames = new ArrayList<>();
        while (frames.size() < 40) {
            double[] powers = new double[2 * mixing.numCols];
            Arrays.setAll(powers, n -> n % 2 == 0 ? random.nextDouble() : 0);
            frames.add(ComplexIrals.times(
                    ComplexIrals.times(mixing, CommonOps_ZDRM.diag(powers)), ComplexIrals.adjoint(mixing)));
        }
        return new Covariances(frames);
    }

    /** Returns the mean share of a true column's energy that the matching column does not explain. */
    private static double outsideOwnColumn(ZMatrixRMaj found, ZMatrixRMaj truth) {
        ZMatrixRMaj inner = ComplexIrals.times(ComplexIrals.adjoint(truth), found);
        ZMatrixRMaj trueGram = ComplexIrals.times(ComplexIrals.adjoint(truth), truth);
        ZMatrixRMaj gram = ComplexIrals.times(ComplexIrals.adjoint(found), found);
        double[][] shares = new double[truth.numCols][truth.numCols];
        for (int r = 0; r < shares.length; r++) {
            for (int s = 0; s < shares.length; s++) {
                shares[r][s] = Math.pow(Math.hypot(inner.getReal(r, s), inner.getImag(r, s)), 2)
                        / trueGram.getReal(r, r)
                        / gram.getReal(s, s);
            }
        }
        return 1 - Matching.bestMean(shares);
    }

    @Test
    void iralsFindsTheMixingMatrixOfVoicesBetterThanAlsAndSobium() {
        Voices voices = Voices.synthetic();
        ToDoubleFunction<SpeechMixing.Method> error = method -> Trials.mean(SpeechMixing.errors(method, voices, 20, 6));

        assertThat(error.applyAsDouble(SpeechMixing.Method.IRALS_FROM_ALS))
                .isLessThan(error.applyAsDouble(SpeechMixing.Method.ALS))
                .isLessThan(error.applyAsDouble(SpeechMixing.Method.SOBIUM));
    }

    @Test
    void voicesInARoomAreSeparated() {
        RoomMixing.Scene scene =
                RoomMixing.Scene.of(new Room(0.05), Voices.synthetic().pick(Room.VOICES, new SplittableRandom(1)));

        assertThat(scene.signalToInterference(scene.filters(RoomMixing.Method.IRALS)))
                .isGreaterThan(scene.unseparated() + 4);
    }

    @Test
    void aSoundIsReadAsItWasWritten(@TempDir Path folder) {
        double[] sound = Voices.synthetic().stretches().get(0);
        Sound.write(sound, folder.resolve("voice.wav"));
        double[] read = Sound.read(folder.resolve("voice.wav"));

        assertThat(Matrices.dot(sound, read) / Math.sqrt(Matrices.dot(sound, sound) * Matrices.dot(read, read)))
                .isGreaterThan(0.9999);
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
    void oneSweepOfRtcurKeepsSparseCommunitiesThatItsDefaultsTakeForOutliers() {
        Function<SplittableRandom, Network> sparse = random -> Network.planted(100, 0.4, random);

        assertThat(Communities.placed(sparse, Communities.Ties.CHIDORI_11::of, 2))
                .isGreaterThan(0.95);
        assertThat(Communities.placed(sparse, Communities.Ties.DEFAULTS::of, 2)).isLessThan(0.9);
        assertThat(Communities.placed(sparse, network -> new double[100][100], 1))
                .isEqualTo(0.25);
    }

    @Test
    void rtcurPlacesMoreAuthorsThanScoreAloneAmongFalseTies() {
        Function<SplittableRandom, Network> noisy =
                random -> Network.planted(120, 0.45, random).withFalseTies(18, random);

        assertThat(Communities.placed(noisy, Communities.Ties.CHIDORI_11::of, 4))
                .isGreaterThan(Communities.placed(noisy, Communities.Ties.ADJACENCY::of, 4) + 0.02);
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

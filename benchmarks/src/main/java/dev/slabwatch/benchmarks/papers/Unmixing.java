package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** Separates voices that a room has mixed. At each frequency the mixing is nearly instantaneous, so it is found there by itself. */
final class Unmixing {
    /** A slab is the covariance of this many frames, which span 176 ms. Slabs overlap by three quarters. */
    private static final int FRAMES_PER_SLAB = 8;

    /** Where two columns come out nearly alike, the plain inverse would make that frequency drown all others. */
    private static final double RIDGE = 0.03;

    private static final int ALIGNING_ROUNDS = 10;

    /** In the last rounds, a frequency is aligned with this many neighbours on each side, and no longer with all. */
    private static final int NEIGHBOURS = 20;

    private Unmixing() {}

    /** Returns the matrix that unmixes each frequency, given a way to find a mixing matrix. Each voice has the same row in all. */
    static List<ZMatrixRMaj> filters(Spectrogram heard, Function<Covariances, ZMatrixRMaj> method) {
        List<ZMatrixRMaj> filters = new ArrayList<>();
        heard.bins().forEach(bin -> filters.add(scaledInverse(method.apply(covariances(bin)))));
        double[][][] activity =
                heard.through(filters).bins().stream().map(Unmixing::activity).toArray(double[][][]::new);
        for (int round = 0; round < 2 * ALIGNING_ROUNDS; round++) {
            double[][] overall = sum(activity, 0, activity.length);
            for (int bin = 0; bin < activity.length; bin++) {
                double[][] own = activity[bin];
                double[][] others =
                        round < ALIGNING_ROUNDS ? overall : sum(activity, bin - NEIGHBOURS, bin + NEIGHBOURS + 1);
                int[] order = Matching.best(Matrices.times(others, Matrices.transpose(own)));
                activity[bin] = IntStream.of(order).mapToObj(row -> own[row]).toArray(double[][]::new);
                filters.set(bin, reordered(filters.get(bin), order));
            }
        }
        return filters;
    }

    /** Returns a matrix's rows in this order. */
    static ZMatrixRMaj reordered(ZMatrixRMaj matrix, int[] order) {
        ZMatrixRMaj reordered = matrix.createLike();
        for (int row = 0; row < order.length; row++) {
            CommonOps_ZDRM.extract(matrix, order[row], order[row] + 1, 0, matrix.numCols, reordered, row, 0);
        }
        return reordered;
    }

    private static Covariances covariances(ZMatrixRMaj bin) {
        List<ZMatrixRMaj> slabs = new ArrayList<>();
        for (int from = 0; from + FRAMES_PER_SLAB <= bin.numCols; from += FRAMES_PER_SLAB / 4) {
            ZMatrixRMaj frames = CommonOps_ZDRM.extract(bin, 0, bin.numRows, from, from + FRAMES_PER_SLAB);
            slabs.add(ComplexIrals.times(frames, ComplexIrals.adjoint(frames)));
        }
        return new Covariances(slabs);
    }

    /** Returns the pseudo-inverse, scaled to give each voice as the first microphone hears it (the minimal distortion principle). */
    private static ZMatrixRMaj scaledInverse(ZMatrixRMaj mixing) {
        ZMatrixRMaj adjoint = ComplexIrals.adjoint(mixing);
        ZMatrixRMaj inverse =
                ComplexIrals.times(ComplexIrals.inverse(ComplexIrals.times(adjoint, mixing), RIDGE), adjoint);
        return ComplexIrals.times(CommonOps_ZDRM.diag(Arrays.copyOf(mixing.data, 2 * mixing.numCols)), inverse);
    }

    /** Returns each voice's share of the power in each frame, standardised. A voice is active at the same times at most frequencies. */
    private static double[][] activity(ZMatrixRMaj voices) {
        double[][] shares = new double[voices.numCols][voices.numRows];
        for (int t = 0; t < shares.length; t++) {
            for (int voice = 0; voice < voices.numRows; voice++) {
                shares[t][voice] = Math.pow(voices.getReal(voice, t), 2) + Math.pow(voices.getImag(voice, t), 2);
            }
            double total = Arrays.stream(shares[t]).sum() + Double.MIN_NORMAL;
            shares[t] = Arrays.stream(shares[t]).map(power -> power / total).toArray();
        }
        double[][] centred = Matrices.transpose(Matrices.centred(shares));
        return Matrices.scaleRows(
                centred,
                Arrays.stream(centred)
                        .mapToDouble(row -> 1 / Math.sqrt(Matrices.dot(row, row) + Double.MIN_NORMAL))
                        .toArray());
    }

    private static double[][] sum(double[][][] activity, int from, int to) {
        double[][] sum = new double[activity[0].length][activity[0][0].length];
        for (int bin = Math.max(0, from); bin < Math.min(activity.length, to); bin++) {
            for (int voice = 0; voice < sum.length; voice++) {
                Rows.add(sum[voice], 1, activity[bin][voice]);
            }
        }
        return sum;
    }
}

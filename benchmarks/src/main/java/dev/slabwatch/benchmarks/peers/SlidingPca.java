package dev.slabwatch.benchmarks.peers;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The distance of a slab's square roots from the mean and leading principal components of a sliding window. */
public final class SlidingPca implements Peer {
    private static final int RANK = 16;
    private static final int WINDOW = 336;
    private static final int STRIDE = 24;

    private final Deque<double[]> window = new ArrayDeque<>();
    private double[] mean = new double[0];
    private double[][] components = new double[0][];
    private long seen;

    @Override
    public double score(double[] slab) {
        double[] roots = Arrays.stream(slab)
                .map(value -> Math.copySign(Math.sqrt(Math.abs(value)), value))
                .toArray();
        double score = seen < STRIDE ? 0 : distance(roots);
        window.addLast(roots);
        if (window.size() > WINDOW) {
            window.removeFirst();
        }
        if (++seen % STRIDE == 0) {
            refit();
        }
        return score;
    }

    private double distance(double[] roots) {
        double[] residual = centred(roots);
        for (double[] component : components) {
            Rows.add(residual, -Matrices.dot(residual, component), component);
        }
        return Math.sqrt(Matrices.dot(residual, residual));
    }

    /** With X Xᵀ = U Λ Uᵀ, the components are the rows of Λ^(−1/2) Uᵀ X. */
    private void refit() {
        mean = new double[window.getFirst().length];
        window.forEach(slab -> Rows.add(mean, 1.0 / window.size(), slab));
        double[][] x = window.stream().map(this::centred).toArray(double[][]::new);
        DMatrixRMaj gram = CommonOps_DDRM.multOuter(new DMatrixRMaj(x), new DMatrixRMaj(x.length, x.length));
        Matrices.Eigen eigen = Matrices.eigen(gram.get2DData(), RANK, 1e-12);
        double[] scales =
                Arrays.stream(eigen.values()).map(value -> 1 / Math.sqrt(value)).toArray();
        components = Matrices.scaleRows(Matrices.times(eigen.vectors(), x), scales);
    }

    private double[] centred(double[] slab) {
        double[] centred = slab.clone();
        Rows.add(centred, -1, mean);
        return centred;
    }
}

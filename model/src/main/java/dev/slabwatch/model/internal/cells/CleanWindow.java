package dev.slabwatch.model.internal.cells;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Phases;
import dev.slabwatch.model.internal.stream.Placement;
import dev.slabwatch.model.internal.vector.VectorCells;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The window as the solver gets it: centred deviations, with outlying cells drawn in to the last model's prediction and
 * missing ones filled with it. It also brings each cell's centre and noise up to date, and starts them for new cells.
 */
final class CleanWindow {
    /** A cell is judged once it has this many values, or a third of a short window's. */
    private static final int LEAST_SEEN = 16;

    /** A cell that is clipped in this share of the window has a wrong centre or σ. */
    private static final float STUCK = 0.6f;

    private final CellKind kind;
    private final Placement placement;
    private final Phases phases;
    private final Noise noise;
    private final float[][] rows;
    private final float[] floors;
    private final boolean gaps;
    private final float[] observed;
    private final Latecomers latecomers;
    private final float[] swing;
    private final float[] probes;
    private final float[] misfitSigma;
    private final float[] surpriseSigma;
    private final Baseline baseline;

    /** Takes whether the last model has tracked errors; if not, every cell's noise comes from the window itself. */
    CleanWindow(CellKind kind, CellModel last, Placement placement, List<Entry> window, boolean tracked) {
        this.kind = kind;
        this.placement = placement;
        this.phases = last.phases();
        Carry carry = new Carry(placement == last.placement() ? null : placement.origins(last.placement()));
        this.noise = last.noise().carried(carry);
        List<Cells> cells = window.stream().map(placement::read).toList();
        List<Cells> sample = Sample.of(cells);
        Baseline carried = last.baseline().carried(carry, window.get(0).seq());
        Baseline old =
                carried.centredOn(sample, k -> tracked ? noise.seen()[k] == 0 : Double.isNaN(carried.centre()[k]));
        this.floors = kind.floors(old, sample);
        float[] offsets = old.offsets();
        this.rows = IntStream.range(0, cells.size())
                .mapToObj(t -> old.deviations(cells.get(t), window.get(t).seq(), offsets))
                .toArray(float[][]::new);
        if (phases.period() > 0) {
            Seasons.remove(rows, window, phases);
        }
        this.gaps = Arrays.stream(rows).anyMatch(Rows::hasMissing);
        this.observed = observed();
        this.latecomers = new Latecomers(rows, observed);
        float[] robustCentre = kind.recentre(rows);
        Baseline recentred = robustCentre.length == 0 ? old : old.moved(subtract(robustCentre));

        Subspace cleaner = cleaner(last.subspace(), carry);
        float[] mean = new float[floors.length];
        float[] squares = clean(cleaner, mean);
        updateNoise(squares, cleaner, tracked);
        this.baseline = recentred.moved(mean);
        this.swing = centre(mean);
        this.probes = Recent.probes(rows[rows.length - 1]);

        float[] lastSigma = tracked ? carry.over(last.sigma()) : new float[floors.length];
        Sigmas sigmas = new Sigmas(kind, baseline, placement, floors, swing, lastSigma);
        this.misfitSigma = sigmas.of(noise.misfit(), noise.seen());
        this.surpriseSigma = tracked ? sigmas.of(noise.surprise(), noise.seen()) : misfitSigma.clone();
        for (int k = 0; k < swing.length; k++) {
            swing[k] = Math.max(swing[k], misfitSigma[k]);
            surpriseSigma[k] = surpriseSigma[k] > 0 ? surpriseSigma[k] : Float.NaN;
        }
    }

    float[][] rows() {
        return rows;
    }

    /** Returns each cell's misfit σ; 0 for a cell that is not judged yet. */
    float[] sigma() {
        return misfitSigma;
    }

    /** Returns the cleaned rows in the user's units, and no lower than 0. */
    float[][] counts() {
        float[][] counts = new float[rows.length][floors.length];
        for (int t = 0; t < rows.length; t++) {
            for (int k = 0; k < floors.length; k++) {
                double count = baseline.value(k, rows[t][k]);
                counts[t][k] = count > 0 ? (float) Math.min(count, Baseline.LARGEST) : 0;
            }
        }
        return counts;
    }

    /** Divides the rows by each cell's unit, and returns 1/σ in those units. A cell that is not judged gets 0 in both. */
    float[] measureIn(float[] units) {
        float[] perUnit = new float[units.length];
        float[] precision = new float[units.length];
        boolean changes = false;
        for (int k = 0; k < units.length; k++) {
            if (misfitSigma[k] > 0) {
                perUnit[k] = 1 / units[k];
                precision[k] = units[k] / misfitSigma[k];
            }
            changes |= perUnit[k] != 1;
        }
        for (int t = 0; changes && t < rows.length; t++) {
            Rows.multiply(rows[t], perUnit);
        }
        return precision;
    }

    Latecomers latecomers() {
        return latecomers;
    }

    /** Returns the model of these patterns, with each centre moved a little further. */
    CellModel model(float[][] basis, float[] moves, double[] recentLoadings) {
        Subspace subspace = new Subspace(basis, swing, misfitSigma);
        return new CellModel(
                placement,
                phases,
                baseline.moved(moves),
                subspace,
                noise,
                surpriseSigma,
                new Recent(recentLoadings, probes));
    }

    private float[] observed() {
        float[] counts = new float[floors.length];
        Arrays.fill(counts, rows.length);
        for (float[] row : rows) {
            for (int k = gaps && Rows.hasMissing(row) ? 0 : row.length; k < row.length; k++) {
                counts[k] -= Float.isNaN(row[k]) ? 1 : 0;
            }
        }
        return counts;
    }

    /** Returns the last subspace on this grid. A cell that it does not know gets a robust spread and no pattern. */
    private Subspace cleaner(Subspace last, Carry carry) {
        float[] sigma = carry.over(last.sigma());
        float[] spread = carry.over(last.swing());
        int leastSeen = leastSeen();
        IntPredicate unknown = k -> sigma[k] == 0 && observed[k] >= leastSeen;
        int[] newcomers = Sample.where(sigma.length, unknown);
        float[] first = newcomers.length == 0 ? spread : kind.spreads(rows, unknown);
        for (int k : newcomers) {
            spread[k] = Math.max(first[k], floors[k]);
            // Twice the spread, since busy hours may lie far from the median.
            sigma[k] = 2 * spread[k];
        }
        return newcomers.length > 0 || carry.origins() != null
                ? new Subspace(Arrays.stream(last.basis()).map(carry::over).toArray(float[][]::new), spread, sigma)
                : last;
    }

    /** Cleans the rows in place and adds up their mean. Returns each cell's sum of squared, clipped misfits. */
    private float[] clean(Subspace cleaner, float[] mean) {
        float[] squares = new float[floors.length];
        float[] reach = new float[kind.tracksErrors() ? floors.length : 0];
        for (float[] row : rows) {
            Rows.extend(reach, row);
        }
        cleaner.predictEach(rows, gaps, (row, predicted) -> {
            // Within twice as far as the cell ever is from its centre, or a wild prediction would feed on itself.
            if (reach.length > 0) {
                Rows.clip(predicted, reach, 2, predicted);
            }
            drawIn(row, predicted, cleaner.sigma(), squares);
            Rows.add(mean, 1f / rows.length, row);
        });
        return squares;
    }

    private void drawIn(float[] row, float[] predicted, float[] sigma, float[] squares) {
        float kept = kind.keepsOutliers() ? 1 : 0;
        int done = VECTOR ? VectorCells.drawIn(row, predicted, sigma, Noise.CLIP, kept, squares) : 0;
        for (int k = done; k < row.length; k++) {
            float misfit = Float.isNaN(row[k]) ? 0 : row[k] - predicted[k];
            float clipped = Rows.clip(misfit, Noise.CLIP * sigma[k]);
            squares[k] += clipped * clipped;
            row[k] = predicted[k] + (clipped == misfit ? misfit : kept * clipped);
        }
    }

    /**
     * Gives cells that have no tracked errors the window's own, widened because a fit flatters the slabs it saw. A stuck
     * cell, which clipped errors would mend only slowly, is forgotten, and starts again at the next refit.
     */
    private void updateNoise(float[] squares, Subspace cleaner, boolean tracked) {
        float fittedSlabs = (tracked || !kind.tracksErrors() ? 0 : cleaner.rank()) + Math.max(1, phases.period());
        int leastSeen = leastSeen();
        for (int k = 0; k < squares.length; k++) {
            float clipped = Noise.CLIP * cleaner.sigma()[k];
            if ((!tracked || noise.seen()[k] == 0) && observed[k] >= leastSeen) {
                float fitted = 2 * fittedSlabs < observed[k] ? fittedSlabs : observed[k] / 2;
                noise.misfit()[k] = squares[k] * ((observed[k] + fitted) / (observed[k] * (observed[k] - fitted)));
                noise.surprise()[k] = noise.misfit()[k];
                noise.seen()[k] = observed[k] < 16 ? observed[k] / 2 : 8;
            } else if (squares[k] > STUCK * observed[k] * clipped * clipped) {
                noise.seen()[k] = 0;
            }
        }
    }

    /** Takes a centre off the rows, and returns it. */
    private float[] subtract(float[] centre) {
        for (float[] row : rows) {
            Rows.add(row, -1, centre);
        }
        return centre;
    }

    /** Takes the mean off the rows, and returns each cell's root mean square. */
    private float[] centre(float[] mean) {
        float[] sizes = new float[floors.length];
        for (float[] row : rows) {
            Rows.add(row, -1, mean);
            Rows.addProduct(sizes, row, row);
        }
        for (int k = 0; k < sizes.length; k++) {
            sizes[k] = (float) Math.sqrt(sizes[k] / Math.max(1, observed[k]));
        }
        return sizes;
    }

    private int leastSeen() {
        return Math.min(LEAST_SEEN + phases.period(), (rows.length + 2) / 3);
    }
}

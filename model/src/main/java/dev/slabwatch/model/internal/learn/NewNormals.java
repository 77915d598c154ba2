package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Normals;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Residuals;
import java.util.Arrays;
import java.util.List;

/**
 * Works out what is normal for some cells now that an incident is accepted. It does so in double precision, since a
 * wrong unit can take a cell further than a deviation can express.
 */
final class NewNormals {
    private NewNormals() {}

    /** Takes the incident's latest slabs, as predicted without these cells. */
    static Normals of(CellModel model, int[] cells, List<Residuals> slabs) {
        Baseline baseline = model.baseline();
        Normals normals = baseline.normals(cells);
        for (int n = 0; n < cells.length; n++) {
            int k = cells[n];
            double[] values = new double[slabs.size()];
            double[] explained = new double[slabs.size()];
            double[] cycle = new double[slabs.size()];
            for (int t = 0; t < values.length; t++) {
                Residuals slab = slabs.get(t);
                values[t] = baseline.scale().apply(slab.values().modelled().get(k));
                cycle[t] = slab.values().offset(k) / baseline.gain(k);
                explained[t] = cycle[t] + slab.projected(k) / baseline.gain(k);
            }
            double ratio = model.remembersCells()
                    ? ratio(values, explained, cycle, baseline.centre(k), model.innovationSigma()[k] / baseline.gain(k))
                    : 1;
            boolean misled = model.remembersCells()
                    && LearnTuning.NOISIER_FACTOR * noise(values, cycle, ratio) < noise(values, explained, ratio);
            double[] known = misled ? cycle : explained;
            Arrays.setAll(values, t -> values[t] - ratio * known[t]);
            double centre = Quantiles.median(values);
            if (Double.isFinite(centre)) {
                normals.centres().array()[n] = centre;
                normals.factors().array()[n] *= ratio;
            }
        }
        return normals;
    }

    /**
     * Returns the factor by which a cell's unit has changed. It has if the cell's pattern or its noise has grown or
     * shrunk with its level, as from bytes to bits. It also has if the noise alone has grown beyond all reason.
     */
    private static double ratio(double[] values, double[] explained, double[] cycle, double centre, double sigma) {
        double[] ratios = new double[values.length];
        Arrays.setAll(ratios, t -> values[t] / (centre + explained[t]));
        double level = Quantiles.median(ratios);
        double ifScaled = noise(values, explained, level);
        // What the other cells suggest may be chance, and shrinking a wrong suggestion is no sign of a new unit.
        double ifMoved = Math.min(noise(values, explained, 1), noise(values, cycle, 1));
        double[] changes = new double[values.length - 1];
        Arrays.setAll(changes, t -> values[t + 1] - values[t] - level * (explained[t + 1] - explained[t]));
        double noisier = spread(changes) / Math.sqrt(2) / sigma;
        // A model's σ can be several times a cell's noise, so the noise may seem to have shrunk more than the level,
        // but not less.
        double unit = Math.log(LearnTuning.NOISIER_FACTOR);
        double mismatch = Math.log(noisier / level);
        boolean scaled = LearnTuning.NOISIER_FACTOR * ifScaled < ifMoved
                || (mismatch < 2 * unit && Math.abs(mismatch) + unit < Math.abs(Math.log(noisier)));
        double ratio =
                scaled && level > 0 ? level : ifMoved / sigma > LearnTuning.MOST_NOISE_FACTOR ? ifMoved / sigma : 1;
        return Double.isFinite(ratio) && Double.isFinite(1 / ratio) && ifMoved > 0 && spread(values) > 0 ? ratio : 1;
    }

    /** Returns the spread of what is left of the values once this multiple of their explained part is taken off. */
    private static double noise(double[] values, double[] explained, double ratio) {
        double[] left = new double[values.length];
        Arrays.setAll(left, t -> values[t] - ratio * explained[t]);
        return spread(left);
    }

    private static double spread(double[] values) {
        return Stretch.spread(values, Quantiles.median(values));
    }
}

package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.Decomposition;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Tensor;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/**
 * RTCUR, section 4.2: ten frames of a talking face, each once as it is and once with a block of each colour, as frames
 * × pixels × channels. A drawn face stands in for the paper's clip.
 */
final class ColourBlocks {
    private static final int FRAMES = 40;
    private static final int CHANNELS = 3;
    private static final int HEIGHT = 180;
    private static final int TRIALS = 3;
    private static final double[] WALL = {70, 110, 150};
    private static final double[] SKIN = {205, 160, 130};
    private static final double[] SHIRT = {50, 130, 70};
    private static final double[] DARK = {60, 35, 35};

    /**
     * How the blocks fared.
     *
     * @param found the share of their cells that are flagged
     * @param others the share of the other cells that are
     * @param error the low-rank part's mean distance from the face under them, of 255
     */
    record Outcome(double found, double others, double error) {}

    private ColourBlocks() {}

    static PaperReport report() {
        PaperReport report = new PaperReport()
                .table("Variant", "Block cells flagged", "Other cells flagged", "Error under the blocks, of 255");
        for (String variant : SparseOutliers.VARIANTS) {
            List<Outcome> outcomes = Trials.each(TRIALS, random -> trial(variant, HEIGHT, random));
            double found = mean(outcomes, Outcome::found);
            report.row(
                    variant,
                    PaperReport.judged(PaperReport.fixed(found, 3), found >= 0.95),
                    PaperReport.fixed(mean(outcomes, Outcome::others), 3),
                    PaperReport.fixed(mean(outcomes, Outcome::error), 1));
        }
        return report.line("Means over " + TRIALS + " clips. Settings: "
                + SparseOutliers.recipe("…", 3, 2).text() + ".");
    }

    static Outcome trial(String variant, int height, SplittableRandom random) {
        int width = height * 3 / 2;
        int side = height / 5;
        float[][] faces = new float[FRAMES][];
        float[][] marked = new float[FRAMES][];
        for (int t = 0; t < FRAMES; t++) {
            int channel = t % (CHANNELS + 1) - 1;
            faces[t] = channel < 0 ? face(height, width, random) : faces[t - 1];
            marked[t] = faces[t].clone();
            int corner = random.nextInt(height - side) * width + random.nextInt(width - side);
            for (int n = 0; channel >= 0 && n < side * side; n++) {
                marked[t][(corner + n / side * width + n % side) * CHANNELS + channel] = 255;
            }
        }
        return compare(
                SparseOutliers.recipe(variant, 3, 2).decompose(Tensor.of(Shape.of(height * width, CHANNELS), marked)),
                faces,
                marked);
    }

    private static Outcome compare(Decomposition result, float[][] faces, float[][] marked) {
        double inBlocks = 0;
        double found = 0;
        double others = 0;
        double error = 0;
        for (int t = 0; t < FRAMES; t++) {
            float[] z = result.z(t);
            float[] lowRank = result.lowRank(t);
            for (int k = 0; k < z.length; k++) {
                int flagged = Math.abs(z[k]) > result.threshold() ? 1 : 0;
                if (marked[t][k] == faces[t][k]) {
                    others += flagged;
                } else {
                    inBlocks++;
                    found += flagged;
                    error += Math.abs(lowRank[k] - faces[t][k]);
                }
            }
        }
        return new Outcome(found / inBlocks, others / (FRAMES * faces[0].length - inBlocks), error / inBlocks);
    }

    /** Draws a frame, with its own light, sway, opening of the mouth and sensor noise. */
    private static float[] face(int height, int width, SplittableRandom random) {
        double light = random.nextDouble(0.9, 1);
        double sway = random.nextDouble(-0.004, 0.004);
        double mouth = random.nextDouble(0.01, 0.05);
        float[] frame = new float[height * width * CHANNELS];
        for (int pixel = 0; pixel < height * width; pixel++) {
            int row = pixel / width;
            double y = (double) row / height - 0.45;
            double x = (pixel % width - width / 2.0) / height - sway;
            boolean dark = Math.hypot((Math.abs(x) - 0.1) / 0.04, (y + 0.08) / 0.02) < 1
                    || Math.hypot(x / 0.09, (y - 0.17) / mouth) < 1;
            double[] behind = Math.hypot(x / 0.5, (y - 0.6) / 0.3) < 1 ? SHIRT : WALL;
            double[] colour = dark ? DARK : Math.hypot(x / 0.25, y / 0.34) < 1 ? SKIN : behind;
            for (int channel = 0; channel < CHANNELS; channel++) {
                frame[pixel * CHANNELS + channel] =
                        Math.round(light * colour[channel] * (0.9 - 0.2 * x - 0.1 * y) + 2 * random.nextGaussian());
            }
        }
        return frame;
    }

    private static double mean(List<Outcome> outcomes, ToDoubleFunction<Outcome> measure) {
        return Trials.mean(outcomes.stream().mapToDouble(measure).toArray());
    }
}

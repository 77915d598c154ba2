package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Tensor;
import java.util.SplittableRandom;
import java.util.function.Function;

/** RTCUR, section 4.4: four planted communities of authors, some busier than others, found by SCORE. */
final class Communities {
    private static final int GROUPS = 4;
    private static final int AUTHORS = 236;
    private static final int TRIALS = 4;

    /** A tie between communities is this many times rarer than one within. */
    private static final double RARER = 10;

    static final Recipe RTCUR = new Recipe("method=rtcur", GROUPS, 1, 500);
    private static final Recipe BRIEF = new Recipe("method=rtcur rtcur-sampling=6", GROUPS, 1, 2);

    private Communities() {}

    static PaperReport report() {
        PaperReport report =
                new PaperReport().table("Chance of a tie within a community", "RTCUR", "RTCUR, 2 sweeps", "No RTCUR");
        for (double density : new double[] {0.9, 0.6, 0.3}) {
            report.row(
                    "" + density,
                    PaperReport.fixed(placed(AUTHORS, density, TRIALS, data -> lowRank(RTCUR, data)), 3),
                    PaperReport.fixed(placed(AUTHORS, density, TRIALS, data -> lowRank(BRIEF, data)), 3),
                    PaperReport.fixed(placed(AUTHORS, density, TRIALS, Tensor::slabs), 3));
        }
        return report.line("Share of authors placed in their own community, over " + TRIALS + " trials. Settings: "
                + RTCUR.text() + "; and " + BRIEF.text() + ".");
    }

    static float[][] lowRank(Recipe recipe, Tensor data) {
        return recipe.fit(data).slabs(data.grid());
    }

    /** Returns the mean share of authors that SCORE places rightly, on what {@code clean} makes of the tensor. */
    static double placed(int authors, double density, int trials, Function<Tensor, float[][]> clean) {
        return Trials.mean(Trials.of(trials, random -> {
            int[] labels =
                    Score.communities(summed(clean.apply(triples(ties(authors, density, random)))), GROUPS, random);
            double[][] confusion = new double[GROUPS][GROUPS];
            for (int author = 0; author < authors; author++) {
                confusion[author % GROUPS][labels[author]]++;
            }
            return Matching.bestMean(confusion) * GROUPS / authors;
        }));
    }

    /** Draws a degree-corrected block model, in which author i is of community i mod 4. */
    private static boolean[][] ties(int authors, double density, SplittableRandom random) {
        double[] activity = random.doubles(authors, 0.7, 1.3).toArray();
        boolean[][] tied = new boolean[authors][authors];
        for (int i = 0; i < authors; i++) {
            for (int j = 0; j < i; j++) {
                tied[i][j] = random.nextDouble()
                        < activity[i] * activity[j] * density / (i % GROUPS == j % GROUPS ? 1 : RARER);
                tied[j][i] = tied[i][j];
            }
        }
        return tied;
    }

    /** Returns the paper's tensor: 1 where two or three distinct authors are all tied to each other. */
    private static Tensor triples(boolean[][] tied) {
        int authors = tied.length;
        float[][] slabs = new float[authors][authors * authors];
        for (int i = 0; i < authors; i++) {
            for (int j = 0; j < authors; j++) {
                for (int k = 0; (i == j || tied[i][j]) && k < authors; k++) {
                    boolean all = (i == k || tied[i][k]) && (j == k || tied[j][k]);
                    slabs[i][j * authors + k] = all && !(i == j && j == k) ? 1 : 0;
                }
            }
        }
        return Tensor.of(Shape.of(authors, authors), slabs);
    }

    /** Sums out the third author, which leaves a symmetric matrix of ties. */
    private static double[][] summed(float[][] slabs) {
        int authors = slabs.length;
        double[][] ties = new double[authors][authors];
        for (int i = 0; i < authors; i++) {
            for (int j = 0; j < authors; j++) {
                double sum = 0;
                for (int k = 0; k < authors; k++) {
                    sum += slabs[i][j * authors + k];
                }
                ties[i][j] += Math.max(0, sum);
                ties[j][i] += Math.max(0, sum);
            }
        }
        return ties;
    }
}

package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.fit.Tensor;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;

/** RTCUR, section 4.4: the communities of a network, found by SCORE in the low-rank part of its tensor of triples. */
final class Communities {
    private static final int AUTHORS = 236;
    private static final int TRIALS = 6;

    private Communities() {}

    /** The matrices of ties that SCORE may be given. */
    enum Ties {
        ADJACENCY("The ties alone", "", 0),
        TRIPLES("The tensor alone", "", 0),
        DEFAULTS("RTCUR's defaults", "method=rtcur", 500),
        CHIDORI_6("Chidori 6, 1 sweep", "method=rtcur rtcur-variant=fixed-chidori rtcur-sampling=6", 1),
        CHIDORI_11("Chidori 11, 1 sweep", "method=rtcur rtcur-variant=fixed-chidori rtcur-sampling=11", 1);

        private final String title;
        private final String settings;
        private final int sweeps;

        Ties(String title, String settings, int sweeps) {
            this.title = title;
            this.settings = settings;
            this.sweeps = sweeps;
        }

        double[][] of(Network network) {
            if (this == ADJACENCY) {
                return network.adjacency();
            }
            Tensor data = network.triples();
            return summed(
                    this == TRIPLES
                            ? data.slabs()
                            : new Recipe(settings, network.count(), 1, sweeps)
                                    .fit(data)
                                    .slabs(data.grid()));
        }
    }

    static PaperReport report() {
        PaperReport report = new PaperReport()
                .table(Stream.concat(
                                Stream.of("Network"), Stream.of(Ties.values()).map(ties -> ties.title))
                        .toArray(String[]::new));
        for (double density : new double[] {0.6, 0.3, 0.15}) {
            row(report, "Planted, " + density, random -> Network.planted(AUTHORS, density, random));
        }
        for (int each : new int[] {15, 30}) {
            row(
                    report,
                    "Planted, 0.3, and " + each + " false ties each",
                    random -> Network.planted(AUTHORS, 0.3, random).withFalseTies(each, random));
        }
        Network.karateClub()
                .ifPresentOrElse(
                        club -> {
                            row(report, "Karate club", random -> club);
                            row(report, "Karate club, and 2 false ties each", random -> club.withFalseTies(2, random));
                        },
                        () -> report.line("The karate club is skipped: it needs Debian's python3-networkx."));
        return report.line("Share of nodes placed in their own community, over " + TRIALS + " trials.");
    }

    private static void row(PaperReport report, String title, Function<SplittableRandom, Network> networks) {
        report.row(Stream.concat(
                        Stream.of(title),
                        Stream.of(Ties.values()).map(ties -> PaperReport.fixed(placed(networks, ties::of, TRIALS), 3)))
                .toList());
    }

    /** Returns the mean share of nodes that SCORE places rightly, given the matrix that {@code ties} makes of each network. */
    static double placed(Function<SplittableRandom, Network> networks, Function<Network, double[][]> ties, int trials) {
        return Trials.mean(Trials.of(trials, random -> {
            Network network = networks.apply(random);
            int[] labels = Score.communities(ties.apply(network), network.count(), random);
            double[][] confusion = new double[network.count()][network.count()];
            for (int node = 0; node < labels.length; node++) {
                confusion[network.communities()[node]][labels[node]]++;
            }
            return Matching.bestMean(confusion) * network.count() / labels.length;
        }));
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

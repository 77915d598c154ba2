package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Tensor;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Who is tied to whom, and the community that each is known to be of. */
@SuppressWarnings("ArrayRecordComponent")
record Network(boolean[][] tied, int[] communities) {
    /** A tie between planted communities is this many times rarer than one within. */
    private static final double RARER = 10;

    private static final String KARATE_CLUB = """
            import networkx
            club = networkx.karate_club_graph()
            for member in club:
                print(int(club.nodes[member]["club"] == "Officer"), *club[member])
            """;

    /** Draws a degree-corrected block model of four communities, given the chance of a tie within one. */
    static Network planted(int authors, double density, SplittableRandom random) {
        double[] activity = random.doubles(authors, 0.7, 1.3).toArray();
        int[] communities =
                IntStream.range(0, authors).map(author -> author % 4).toArray();
        boolean[][] tied = new boolean[authors][authors];
        for (int i = 0; i < authors; i++) {
            for (int j = 0; j < i; j++) {
                tied[i][j] = tied[j][i] = random.nextDouble()
                        < activity[i] * activity[j] * density / (communities[i] == communities[j] ? 1 : RARER);
            }
        }
        return new Network(tied, communities);
    }

    /** Returns Zachary's karate club and the two sides into which it split, if Debian's python3-networkx is installed. */
    static Optional<Network> karateClub() {
        try {
            Process python = new ProcessBuilder("/usr/bin/python3", "-c", KARATE_CLUB)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            List<int[]> members = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> Stream.of(line.split(" ", -1))
                            .mapToInt(Integer::parseInt)
                            .toArray())
                    .toList();
            boolean[][] tied = new boolean[members.size()][members.size()];
            for (int i = 0; i < tied.length; i++) {
                for (int n = 1; n < members.get(i).length; n++) {
                    tied[i][members.get(i)[n]] = true;
                }
            }
            return members.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new Network(
                            tied, members.stream().mapToInt(member -> member[0]).toArray()));
        } catch (IOException noPython) {
            return Optional.empty();
        }
    }

    int count() {
        return IntStream.of(communities).max().orElseThrow() + 1;
    }

    /** Returns this network with false ties between pairs drawn at random, so many for each node on average. */
    Network withFalseTies(double each, SplittableRandom random) {
        boolean[][] more = Stream.of(tied).map(boolean[]::clone).toArray(boolean[][]::new);
        for (int i = 0; i < more.length; i++) {
            for (int j = 0; j < i; j++) {
                more[i][j] = more[j][i] = random.nextDouble() < each / (more.length - 1) || tied[i][j];
            }
        }
        return new Network(more, communities);
    }

    /** Returns the matrix that is 1 for each tie. */
    double[][] adjacency() {
        return Stream.of(tied)
                .map(row -> IntStream.range(0, row.length)
                        .mapToDouble(j -> row[j] ? 1 : 0)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Returns the paper's tensor: 1 where two or three distinct nodes are all tied to each other. */
    Tensor triples() {
        int nodes = tied.length;
        float[][] slabs = new float[nodes][nodes * nodes];
        for (int i = 0; i < nodes; i++) {
            for (int j = 0; j < nodes; j++) {
                for (int k = 0; (i == j || tied[i][j]) && k < nodes; k++) {
                    boolean all = (i == k || tied[i][k]) && (j == k || tied[j][k]);
                    slabs[i][j * nodes + k] = all && !(i == j && j == k) ? 1 : 0;
                }
            }
        }
        return Tensor.of(Shape.of(nodes, nodes), slabs);
    }
}

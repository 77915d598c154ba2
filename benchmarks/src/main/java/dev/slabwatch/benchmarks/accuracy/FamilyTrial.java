package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.benchmarks.peers.AlertingPeer;
import dev.slabwatch.benchmarks.peers.FrozenZScore;
import dev.slabwatch.benchmarks.peers.ThresholdedForest;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A folder of streams with real incidents, which its {@code streams.csv} lists. Each figure is the mean over the
 * streams.
 */
record FamilyTrial(String name, List<RealStream> streams) {
    static final List<String> PEER_TITLES = List.of("Thresholded Random Cut Forest", "Frozen z-score");
    static final List<AlertingPeer> PEERS = List.of(new ThresholdedForest(), new FrozenZScore());

    static final String RARER_RATE = "0.0002";

    private static final String LISTING = "streams.csv";

    /** The distance between later starts. It is odd, so that each moves the edges of the detector's blocks. */
    private static final int SLABS_PER_START = 9;

    /**
     * A family's results.
     *
     * @param scored the number of scored slabs in all its streams
     * @param starts Slabwatch's figures from each start
     * @param peers each peer's mean over the starts
     */
    record Outcome(String name, boolean sparse, int scored, List<Figures> starts, List<Figures> peers) {}

    /** One stream's results at the default settings. */
    private record Run(Figures figures, EqualNoise.Scored scored) {}

    /** Reads the families in the folder, in its subfolder {@code real}, or that the folder itself is. */
    static List<FamilyTrial> allIn(Path data) {
        List<Path> folders = Stream.concat(
                        Stream.of(data),
                        Stream.of(data, data.resolve("real"))
                                .filter(Files::isDirectory)
                                .flatMap(parent -> Recording.entries(parent).stream()))
                .filter(folder -> Files.exists(folder.resolve(LISTING)))
                .toList();
        return folders.parallelStream().map(FamilyTrial::read).toList();
    }

    private static FamilyTrial read(Path folder) {
        List<RealStream> streams = CsvRows.read(folder.resolve(LISTING)).stream()
                .map(row -> RealStream.read(folder, row))
                .toList();
        if (streams.isEmpty()) {
            throw Failure.badInput(folder.resolve(LISTING) + " lists no streams");
        }
        return new FamilyTrial(folder.toAbsolutePath().normalize().getFileName().toString(), streams);
    }

    static List<FamilyTrial> dense(List<FamilyTrial> families) {
        return families.stream().filter(family -> !family.isSparse()).toList();
    }

    /** Says whether this is a family of graphs, whose slabs list only their edges. */
    boolean isSparse() {
        return streams.stream().anyMatch(RealStream::isSparse);
    }

    /**
     * Measures Slabwatch and these peers.
     *
     * @param laterStarts if it is above 0, each stream is run this many times, each starting a few slabs later. One
     *     changed alert changes all that is learned after it, so the mean of such runs is steadier than any one of
     *     them.
     */
    Outcome run(List<AlertingPeer> peers, int laterStarts) {
        List<FamilyTrial> starts = laterStarts == 0
                ? List.of(this)
                : IntStream.rangeClosed(1, laterStarts).mapToObj(this::later).toList();
        return new Outcome(
                name,
                isSparse(),
                streams.stream()
                        .mapToInt(stream -> stream.slabs().size() - stream.first())
                        .sum(),
                starts.parallelStream().map(FamilyTrial::atBothRates).toList(),
                peers.stream()
                        .map(peer -> Figures.mean(starts.stream()
                                .map(start -> start.mean(stream -> stream.figures(peer)))
                                .toList()))
                        .toList());
    }

    /** Returns the figures that one run of each stream gives, at the default settings. */
    Figures atDefaults() {
        List<Run> runs =
                streams.parallelStream().map(FamilyTrial::runAtDefaults).toList();
        return Figures.mean(runs.stream().map(Run::figures).toList())
                .with(
                        Measure.CAUGHT_AT_EQUAL_NOISE,
                        EqualNoise.caught(runs.stream().map(Run::scored).toList()));
    }

    private static Run runAtDefaults(RealStream stream) {
        List<Verdict> verdicts = stream.verdicts(DetectorSettings.defaults());
        return new Run(
                stream.figures(verdicts).with(Measure.GUILTY_CELL_FIRST, stream.blame(verdicts)),
                stream.scored(verdicts));
    }

    private Figures atBothRates() {
        Settings rarer = DetectorSettings.defaults().with(DetectorSettings.FALSE_ALARM_RATE.name(), RARER_RATE);
        return atDefaults()
                .with(
                        Measure.FALSE_INCIDENTS_AT_RARER_RATE,
                        mean(stream -> stream.figures(stream.verdicts(rarer))).get(Measure.FALSE_INCIDENTS));
    }

    private FamilyTrial later(int start) {
        return new FamilyTrial(
                name,
                streams.stream()
                        .map(stream -> stream.without(start * SLABS_PER_START))
                        .toList());
    }

    private Figures mean(Function<RealStream, Figures> measure) {
        return Figures.mean(streams.parallelStream().map(measure).toList());
    }
}
